// The demo behind Next's development server: pages reload as they are edited.
import { spawn } from "node:child_process";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import next from "next";

const HOST = "127.0.0.1";
const PORT = Number(process.env.PORT ?? 3000);
const API_PORT = PORT + 1;

process.env.NEXT_TELEMETRY_DISABLED = "1";

const flags = ["--port", "0", "--http-port", `${API_PORT}`, ...process.argv.slice(2)];
const demo = spawn(process.execPath, ["dist/lockstep.js", "demo", ...flags], { stdio: "inherit" });
demo.on("exit", (code) => process.exit(code ?? 1));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => demo.kill(signal));

const isForApi = ({ url }) => url.startsWith("/api/");
const ignore = () => undefined;

// Next's own rewrites replace the Host header, and the server would then refuse the Origin.
function forward(incoming, outgoing) {
  const { method, url: path, headers } = incoming;
  const onward = request({ host: HOST, port: API_PORT, method, path, headers }, (answer) =>
    pipeline(answer, outgoing.writeHead(answer.statusCode, answer.headers), ignore),
  );
  incoming.pipe(onward).on("error", () => outgoing.destroy());
}

function forwardSocket({ url, headers }, socket) {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  const onward = connect(API_PORT, HOST);
  onward.write([`GET ${url} HTTP/1.1`, ...lines, "", ""].join("\r\n"));
  pipeline(socket, onward, socket, ignore);
}

const pages = next({ dev: true, hostname: HOST, port: PORT });
await pages.prepare();
const render = pages.getRequestHandler();

createServer((incoming, outgoing) => (isForApi(incoming) ? forward : render)(incoming, outgoing))
  .on("upgrade", (incoming, socket) => isForApi(incoming) && forwardSocket(incoming, socket))
  .listen(PORT, HOST, () => console.log(`Pages reload as you edit them at http://${HOST}:${PORT}`));
