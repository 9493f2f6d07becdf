import type { Server, Socket } from "node:net";
import { Quota } from "@/server/domain/quota";
import type { Services } from "@/server/services/context";

const WARN_EVERY_MS = 60_000;

/** By address, so that one caller who never hangs up cannot keep the others out. */
export function limitConnections(server: Server, most: number, log: Services["log"]): void {
  const quota = new Quota(most);
  let warnedAt = 0;
  server.on("connection", (socket: Socket) => {
    const { remoteAddress: address = "" } = socket;
    const giveBack = quota.take(address);
    if (giveBack) return void socket.once("close", giveBack);
    socket.destroy();
    if (Date.now() - warnedAt < WARN_EVERY_MS) return;
    warnedAt = Date.now();
    log.warn({ address }, `A connection was refused, since its address has ${most} open.`);
  });
}
