/** One client of the agent protocol. */
import type { Socket } from "node:net";
import { z } from "zod";
import type { HostInfo } from "@/server/domain/hosts";
import { readLines } from "@/server/drivers/host/lines";
import { MAX_HELLO_BYTES, MAX_LINE_BYTES, VERSION } from "@/server/drivers/host/protocol";
import { parseLine, problemIn, request } from "@/server/drivers/host/protocol";
import { messageOf, Refused } from "./errors";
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

  async function resultOf(message: unknown): Promise<object> {
    const { data: asked, error } = request.safeParse(message);
    if (error) throw new Refused(problemIn(error), "bad-request");
    if (asked.op !== "hello") {
      if (state !== "signed-in") throw new Refused("Say hello first.", "bad-request");
      return host.carryOut(asked);
    }
    if (state !== "new") throw new Refused("Say hello only once.", "bad-request");
    state = "signing-in";
    if (!asked.versions.includes(VERSION)) {
      throw new Refused(`This agent speaks version ${VERSION}.`, "unsupported-version");
    }
    if (!(await gate.admits(address, asked.username, asked.password))) {
      service.log(`A sign-in from ${address} was refused.`);
      throw new Refused("The user name or password is wrong.", "wrong-password");
    }
    state = "signed-in";
    clearTimeout(timer);
    if (!socket.destroyed) cues.add(cue);
    return { version: VERSION, ...info };
  }

  function take(line: string) {
    const message = parseLine(line);
    const id = envelope.safeParse(message).data?.id;
    if (id === undefined) {
      hangUp();
      return;
    }
    resultOf(message).then(
      (result) => send({ id, result }),
      (error: unknown) => {
        const code = error instanceof Refused ? error.code : "refused";
        send({ id, error: { code, text: messageOf(error) } });
        if (state !== "signed-in") socket.end();
      },
    );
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
