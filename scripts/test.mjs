// Runs the browser tests beside the others, since they mostly wait. Their report follows at the end.
import { spawn } from "node:child_process";
import { once } from "node:events";

const run = (stdio, ...command) => spawn("npx", ["--no", ...command], { stdio });

const browser = run(["ignore", "pipe", "pipe"], "playwright", "test");
const others = run("inherit", "vitest", "run");

let report = "";
for (const stream of [browser.stdout, browser.stderr]) {
  stream.setEncoding("utf8").on("data", (text) => (report += text));
}
const endings = await Promise.all([browser, others].map((child) => once(child, "close")));
console.log(report);
process.exitCode = endings.every(([code]) => code === 0) ? 0 : 1;
