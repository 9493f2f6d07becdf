import { createServer, type Server, type Socket } from "node:net";
import { TLSSocket, type SecureContext } from "node:tls";
import { ConnectionLost } from "@/simulator/errors";
import type { World } from "@/simulator/world";
import type { Host } from "./model";
import { MAX_HELLO_BYTES, MAX_LINE_BYTES } from "./protocol";
import { HostSession } from "./session";

/** The agent protocol over TLS. */
export function agentPort(world: World, host: Host, secureContext: SecureContext): Server {
  return createServer({ noDelay: true }, (socket) => {
    let secure: Socket | undefined;
    const session = new HostSession(world, host, (line) => secure?.write(`${line}\n`));
    socket.on("error", () => socket.destroy()).on("close", () => session.close());
    void session.closed.then(() => socket.destroy());
    // A silent host does not even shake hands.
    session.reach("handshake").then(
      () => serve((secure = new TLSSocket(socket, { isServer: true, secureContext })), session),
      () => socket.destroy(),
    );
  });
}

function serve(socket: Socket, session: HostSession) {
  let [unfinished, size] = ["", 0];
  function answer(line: string) {
    session.send(line).then(
      (reply) => (session.isSignedIn ? socket.write(`${reply}\n`) : socket.end(`${reply}\n`)),
      (error: unknown) => {
        if (!(error instanceof ConnectionLost)) console.error(error);
        session.close();
      },
    );
  }
  socket.setEncoding("utf8");
  socket.on("error", () => session.close()).on("close", () => session.close());
  socket.on("data", (chunk: string) => {
    for (const piece of chunk.split(/(?<=\n)/)) {
      unfinished += piece;
      size += Buffer.byteLength(piece);
      if (size > (session.isSignedIn ? MAX_LINE_BYTES : MAX_HELLO_BYTES)) {
        session.close();
        return;
      }
      if (!piece.endsWith("\n")) continue;
      if (unfinished.trim() !== "") answer(unfinished);
      [unfinished, size] = ["", 0];
    }
  });
}
