/** One client of the agent protocol. */
import type { Socket } from "node:net";
import { z } from "zod";
import type { HostInfo } from "@/server/domain/hosts";
import { readLines } from "@/server/drivers/host/lines";
import { MAX_HELLO_BYTES, MAX_LINE_BYTES, VERSION } from "@/server/drivers/host/protocol";
import { parseJson, problemIn, request, type ErrorCode } from "@/server/drivers/host/protocol";
import { messageOf } from "./errors";
import type { Host } from "./host";
import type { Gate } from "./password";

const SIGN_IN_MS = 10_000;
const KEEP_ALIVE_MS = 30_000;
const TLS_HANDSHAKE = 0x16;
const envelope = z.object({ id: z.int() });

export interface Service {
  info: HostInfo;
  host: Host;
  gate: Gate;
  /** How to cue each client that has signed in. */
  cues: Set<() => void>;
  log(line: string): void;
}

export function serve(socket: Socket, service: Service): void {
  const { info, host, gate, cues } = service;
  const address = socket.remoteAddress ?? "";
  let state: "new" | "signing-in" | "signed-in" = "new";
  const send = (message: object) => void socket.write(`${JSON.stringify(message)}\n`);
  const cue = () => send({ cue: true });
  const hangUp = () => void socket.destroy();
  const timer = setTimeout(hangUp, SIGN_IN_MS);

  function refuse(id: number, code: ErrorCode, text: string) {
    send({ id, error: { code, text } });
    if (state !== "signed-in") socket.end();
  }

  async function answer(id: number, message: unknown) {
    const { data: asked, error } = request.safeParse(message);
    if (error) return refuse(id, "bad-request", problemIn(error));
    if (asked.op !== "hello") {
      if (state !== "signed-in") return refuse(id, "bad-request", "Say hello first.");
      return send({ id, result: await host.carryOut(asked) });
    }
    if (state !== "new") return refuse(id, "bad-request", "Say hello only once.");
    state = "signing-in";
    if (!asked.versions.includes(VERSION)) {
      return refuse(id, "unsupported-version", `This agent speaks version ${VERSION}.`);
    }
    if (!(await gate.admits(address, asked.username, asked.password))) {
      service.log(`A sign-in from ${address} was refused.`);
      return refuse(id, "wrong-password", "The user name or password is wrong.");
    }
    if (socket.destroyed) return;
    state = "signed-in";
    clearTimeout(timer);
    cues.add(cue);
    send({ id, result: { version: VERSION, ...info } });
  }

  function take(line: string) {
    const message = parseJson(line);
    const id = envelope.safeParse(message).data?.id;
    if (id === undefined) return hangUp();
    answer(id, message).catch((error: unknown) => refuse(id, "refused", messageOf(error)));
  }

  socket.setKeepAlive(true, KEEP_ALIVE_MS).setNoDelay(true).on("error", hangUp);
  socket.on("close", () => {
    clearTimeout(timer);
    cues.delete(cue);
  });
  // A client that expects TLS can name the fault only if it is answered.
  socket.once("data", ([first]: Buffer) => {
    if (first === TLS_HANDSHAKE) socket.end("This agent listens in clear text.\n");
  });
  readLines(socket, () => (state === "signed-in" ? MAX_LINE_BYTES : MAX_HELLO_BYTES), take, hangUp);
}
