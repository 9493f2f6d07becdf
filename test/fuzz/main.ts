/** `npm run fuzz`: gives each parser damaged input, and fails on anything but a quick, clean answer. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { FAMILIES } from "./families";
import { cpuMs, requireValid, trial } from "./trial";
import { startWatchdog } from "./watchdog";

const { values: flags } = parseArgs({
  options: {
    seconds: { type: "string", default: "120" },
    seed: { type: "string", default: "0" },
    only: { type: "string" },
  },
});

const [first, seconds] = [Number(flags.seed), Number(flags.seconds)];
if (!Number.isInteger(first) || first < 0 || !(seconds >= 0)) {
  throw new Error("--seed takes a whole number, and --seconds a number.");
}
const chosen = flags.only?.split(",") ?? Object.keys(FAMILIES);
if (!chosen.every((family) => Object.hasOwn(FAMILIES, family))) {
  throw new Error(`--only takes some of ${Object.keys(FAMILIES).join(",")}.`);
}

const folder = mkdtempSync(join(tmpdir(), "lockstep-fuzz-"));
const onTrial = startWatchdog();
/** One of each kind: by parser, and by where it was thrown. */
const kinds = new Set<string>();

function report(family: string, seed: number, { name, input, finding }) {
  const kind = `${name} ${/^\s+at .*/m.exec(finding)?.[0] ?? "slow"}`;
  if (kinds.has(kind)) return;
  kinds.add(kind);
  const file = join(folder, `${family}-${seed}`);
  writeFileSync(file, input);
  const lines = finding.split("\n", 5).map((line) => line.slice(0, 200));
  console.error(`${name}: ${lines.join("\n")}`);
  console.error(`  Its input is ${file}. Again: --only ${family} --seed ${seed} --seconds 0`);
}

for (const family of chosen) {
  const samples = await FAMILIES[family](folder);
  await requireValid(samples);
  const began = cpuMs();
  let [seed, taken, failed] = [first, 0, 0];
  do {
    onTrial(seed);
    const result = await trial(samples, seed);
    if (result.isTaken) taken++;
    if (result.finding && ++failed) report(family, seed, result);
    seed++;
  } while (cpuMs() - began < seconds * 1000);
  const spent = Math.round((cpuMs() - began) / 1000);
  console.log(
    `${family}: ${seed - first} inputs in ${spent} s of CPU; ${taken} taken, ${failed} failed.`,
  );
}
if (kinds.size === 0) rmSync(folder, { recursive: true });
process.exitCode = kinds.size > 0 ? 1 : 0;
