import { createServer, type Server, type Socket } from "node:net";
import { createSecureContext, TLSSocket } from "node:tls";
import { ConnectionLost } from "@/simulator/errors";
import type { ManagementSession } from "@/simulator/management";
import type { World } from "@/simulator/world";
import { parseRequest } from "./request";
import { requestSplitter } from "./splitter";

/** XCLI over TLS, on one of a system's management addresses. */
export function xcliPort(world: World, system: string, address: number): Server {
  return createServer({ noDelay: true }, (socket) => {
    const session = world.openSession(system, address, "", "");
    const { identity } = session.system;
    socket.on("error", () => socket.destroy()).on("close", () => session.close());
    void session.closed.then(() => socket.destroy());
    // A silent address does not even shake hands.
    session.signedIn.then(
      () => {
        const keys = { key: identity?.privateKey, cert: identity?.certificate };
        const secureContext = createSecureContext(keys);
        serve(new TLSSocket(socket, { isServer: true, secureContext }), session);
      },
      () => socket.destroy(),
    );
  });
}

function serve(socket: Socket, session: ManagementSession) {
  const split = requestSplitter((xml) => {
    session.send(xml).then(
      ({ text }) => (parseRequest(xml).closeOnReturn ? socket.end(text) : socket.write(text)),
      (error: unknown) => {
        if (!(error instanceof ConnectionLost)) console.error(error);
        session.close();
      },
    );
  });
  socket.setEncoding("utf8");
  socket.on("error", () => session.close()).on("close", () => session.close());
  socket.on("data", (piece: string) => {
    try {
      split(piece);
    } catch {
      session.close();
    }
  });
}
