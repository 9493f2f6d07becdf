// Installs and builds, but only what is missing or out of date. It needs nothing but Node.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { isBuilt } from "./stamp.mjs";

const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file)).packages : {});

function isInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional, peer }]) =>
      !path || optional || peer || installed[path]?.version === version,
  );
}

const run = (...command) => execFileSync(command[0], command.slice(1), { stdio: [0, 2, 2] });

// No dependency needs its install script, and the build that would run as ours follows.
if (!isInstalled())
  run("npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
if (!isBuilt()) run(process.execPath, "scripts/build.mjs");
