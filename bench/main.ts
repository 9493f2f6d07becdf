// Runs the benchmarks named on the command line, or all but the soak. Exits 1 if a target is missed.
import { cpus, loadavg, totalmem } from "node:os";
import { figure, timed, type Benchmark } from "./benchmark";
import { failoverBenchmark } from "./failover";
import { faultBenchmark } from "./fault";
import { growthBenchmark } from "./growth";
import { csmcliBenchmark } from "./csmcli";
import { importBenchmark } from "./import";
import { memoryBenchmark, soakBenchmark } from "./memory";
import { overviewBenchmark } from "./overview";
import { pageBenchmark } from "./page";
import { pollBenchmark } from "./poll";
import { readinessBenchmark } from "./readiness";
import { searchBenchmark } from "./search";
import { HEADING, isMissed, rowOf } from "./table";

const BENCHMARKS = new Map<string, Benchmark>([
  ["failover", failoverBenchmark],
  ["fault", faultBenchmark],
  ["import", importBenchmark],
  ["growth", growthBenchmark],
  ["overview", overviewBenchmark],
  ["memory", memoryBenchmark],
  ["page", pageBenchmark],
  ["csmcli", csmcliBenchmark],
  ["poll", pollBenchmark],
  ["readiness", readinessBenchmark],
  ["search", searchBenchmark],
  ["soak", soakBenchmark],
]);

const ONLY_WHEN_NAMED = ["soak"];

const known = [...BENCHMARKS.keys()];
const named = process.argv.slice(2);
const names = named.length > 0 ? named : known.filter((name) => !ONLY_WHEN_NAMED.includes(name));
const unknown = names.find((name) => !BENCHMARKS.has(name));
if (unknown !== undefined) {
  console.error(`No benchmark is named ${unknown}. Use: ${known.join(", ")}.`);
  process.exit(2);
}

// Only the table goes to stdout, so that it can be put into docs/performance.md as it is.
const machine = `${cpus().length} cores of ${cpus()[0]?.model ?? "?"}`;
console.error(`Node ${process.versions.node}, ${machine}, ${figure(totalmem() / 1e9)} GB`);
console.log(HEADING);
for (const [name, benchmark] of BENCHMARKS) {
  if (!names.includes(name)) continue;
  const { result, milliseconds } = await timed(benchmark);
  for (const one of result) console.log(rowOf(name, one));
  if (result.some(isMissed)) process.exitCode = 1;
  console.error(`${name} took ${figure(milliseconds / 1000)} s, at load ${loadavg()[0] ?? 0}`);
}
