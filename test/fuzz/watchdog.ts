import { Worker } from "node:worker_threads";

const STUCK_SECONDS = 60;

const WATCH = `
  const { workerData: current } = require("node:worker_threads");
  const seconds = () => process.cpuUsage().user / 1e6;
  let [seed, since] = [current[0], seconds()];
  setInterval(() => {
    if (current[0] !== seed) [seed, since] = [current[0], seconds()];
    if (seconds() - since < ${STUCK_SECONDS}) return;
    require("node:fs").writeSync(2, "The input of seed " + seed + " is never answered.\\n");
    process.kill(process.pid, "SIGKILL");
  }, 1000);`;

/** A parser that never returns can be seen only from another thread. Tell it each seed. */
export function startWatchdog() {
  const current = new Float64Array(new SharedArrayBuffer(8));
  new Worker(WATCH, { eval: true, workerData: current, execArgv: [] }).unref();
  return (seed: number) => void (current[0] = seed);
}
