/** A socket in the data folder, for scripts on the host. Holding it also keeps a second agent out. */
import { once } from "node:events";
import { chmodSync, rmSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { resolve } from "node:path";
import { text } from "node:stream/consumers";
import { readLines } from "@/server/drivers/host/lines";
import { messageOf } from "./errors";

const MAX_PATH_BYTES = 100;
const MAX_REQUEST_BYTES = 1_024;

function socketIn(data: string) {
  const path = resolve(data, "agent.sock");
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return path;
  throw new Error(`${path} is too long for a socket. Use a data folder with a shorter path.`);
}

async function reach(data: string) {
  const socket = connect(socketIn(data));
  try {
    await once(socket, "connect");
    return socket;
  } catch (error) {
    if (/ENOENT|ECONNREFUSED/.test(messageOf(error))) return null;
    throw error;
  }
}

/** Each connection sends one line, and is answered `yes`, `no` or the reason for a refusal. */
export async function listenLocally(
  data: string,
  answer: (line: string) => Promise<boolean>,
): Promise<Server> {
  if ((await reach(data))?.destroy()) throw new Error(`An agent is already running for ${data}.`);
  const path = socketIn(data);
  rmSync(path, { force: true });
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    let isAsked = false;
    const hangUp = () => void socket.destroy();
    function take(line: string) {
      isAsked = true;
      void answer(line)
        .then((isSo) => (isSo ? "yes" : "no"), messageOf)
        .then((words) => socket.end(`${words}\n`));
    }
    socket.on("error", hangUp).on("end", () => isAsked || hangUp());
    readLines(socket, () => MAX_REQUEST_BYTES, take, hangUp);
  });
  await once(server.listen(path), "listening");
  chmodSync(path, 0o600);
  return server;
}

export async function tellAgent(data: string, line: string): Promise<boolean> {
  const socket = await reach(data);
  if (!socket) throw new Error(`No agent is running for ${data}.`);
  const words = (await text(socket.end(`${line}\n`))).trim();
  if (words === "yes" || words === "no") return words === "yes";
  throw new Error(words || "The agent gave no answer.");
}
