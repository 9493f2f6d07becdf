import { once } from "node:events";
import { createServer as createTcpServer } from "node:net";
import type { AddressInfo, Server, Socket } from "node:net";
import { createServer, type TlsOptions } from "node:tls";
import { onTestFinished } from "vitest";

export async function listening(server: Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => undefined)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    sockets.forEach((socket) => socket.destroy());
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(close);
  return { host: "127.0.0.1", port: (server.address() as AddressInfo).port, close };
}

/** A loopback server that lasts as long as the test, and echoes what it is sent. */
export const tlsServer = (options: TlsOptions) =>
  listening(createServer(options, (socket) => socket.on("error", () => undefined).pipe(socket)));

export const tcpServer = (onSocket: (socket: Socket) => void = () => undefined) =>
  listening(createTcpServer(onSocket));
