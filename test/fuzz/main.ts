/** `npm run fuzz`: gives each parser damaged input, and fails on anything but a quick, clean answer. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { parseArgs } from "node:util";
import { FAMILIES } from "./families";
import { cpuMs, requireValid, trial } from "./trial";
import { startWatchdog } from "./watchdog";

const TURN_MS = 1_000;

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

const runs = [];
for (const family of chosen) {
  const samples = await FAMILIES[family](folder);
  await requireValid(samples);
  runs.push({ family, samples, tried: 0, taken: 0, failed: 0, ms: 0 });
}

async function takeTurn(run) {
  const began = cpuMs();
  do {
    const seed = first + run.tried++;
    onTrial(seed);
    const result = await trial(run.samples, seed);
    if (result.isTaken) run.taken++;
    if (result.finding && ++run.failed) report(run.family, seed, result);
  } while (cpuMs() - began < Math.min(TURN_MS, seconds * 1000));
  run.ms += cpuMs() - began;
  await nextTurn();
}

// The families take turns, so that a run which Ctrl+C ends has tried them all.
let isStopped = false;
process.once("SIGINT", () => (isStopped = true));
for (let due = runs; due.length > 0 && !isStopped;) {
  await takeTurn(due.toSorted((one, other) => one.ms - other.ms)[0]);
  due = runs.filter(({ tried, ms }) => tried === 0 || ms < seconds * 1000);
}

for (const { family, tried, taken, failed, ms } of runs) {
  const spent = `${Math.round(ms / 1000)} s of CPU`;
  console.log(`${family}: ${tried} inputs in ${spent}; ${taken} taken, ${failed} failed.`);
}
if (kinds.size === 0) rmSync(folder, { recursive: true });
process.exitCode = kinds.size > 0 ? 1 : 0;
