// Builds the executables into dist/ and, unless asked for the server alone, the pages into out/.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { sourceHash, STAMP } from "./stamp.mjs";

const ENTRY_POINTS = {
  lockstep: "cli/lockstep/main.ts",
  dscli: "simulator/ds/dscli/main.ts",
};

const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };
// Their chatter goes to stderr, since `npm pack --json` and the like read stdout.
const run = (...command) => execFileSync("npx", ["--no", ...command], { env, stdio: [0, 2, 2] });

const hash = sourceHash();
rmSync(STAMP, { force: true });
execFileSync(process.execPath, ["scripts/schema.mjs", "generate"], { stdio: [0, 2, 2] });

rmSync("dist", { recursive: true, force: true });
// Each command loads only the chunks it needs, which keeps the stand-in dscli quick.
const shared = {
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
};
await build({ ...shared, entryPoints: ENTRY_POINTS, packages: "external" });
// Scripts start csmcli for every line, and finding a package's files takes longer than Node's own start.
await build({
  ...shared,
  entryPoints: { csmcli: "cli/csmcli/main.ts" },
  external: ["zod"],
  minify: true,
});

if (process.argv[2] !== "server") {
  run("next", "build");
  writeFileSync(STAMP, hash);
}
