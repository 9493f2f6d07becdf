// Runs the benchmarks named on the command line, or all of them. Exits 1 if one passes its limit.
import { cpus } from "node:os";
import type { Benchmark, Comparison } from "./benchmark";
import { importBenchmark } from "./import";
import { pollBenchmark } from "./poll";

const BENCHMARKS = new Map<string, Benchmark>([
  ["import", importBenchmark],
  ["poll", pollBenchmark],
]);

const figure = (value: number, unit: string) =>
  `${Math.round(value).toLocaleString("en-US")} ${unit}`;

function report({ what, baseline, unit, measured, reference, limit }: Comparison) {
  const ratio = measured / reference;
  const passed = ratio <= limit;
  console.log(`\n${passed ? "ok  " : "FAIL"}  ${what}: ${figure(measured, unit)}`);
  console.log(`      ${baseline}: ${figure(reference, unit)}`);
  console.log(`      Ratio ${ratio.toFixed(2)}, limit ${limit}`);
  if (!passed) process.exitCode = 1;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHMARKS.keys()];
const unknown = names.find((name) => !BENCHMARKS.has(name));
if (unknown !== undefined) {
  console.error(`No benchmark is named ${unknown}. Use: ${[...BENCHMARKS.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model ?? "?"}`,
);
for (const [name, benchmark] of BENCHMARKS) {
  if (names.includes(name)) (await benchmark()).forEach(report);
}
