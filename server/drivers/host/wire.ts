/** The seam between the host driver and its transport, and the transport that is TLS. */
import type { HostSettings } from "@/server/domain/hosts";
import { hostDriverMessages } from "@/server/domain/messages/host-driver";
import { addressText } from "@/server/domain/servers";
import { ArrayError } from "@/server/drivers/contract";
import { connectTls, diagnoseTls, type TlsTrust } from "@/server/drivers/tls";
import { readLines } from "./lines";
import { MAX_LINE_BYTES } from "./protocol";

const HANDSHAKE_MS = 4_000;
const KEEP_ALIVE_MS = 30_000;

export interface Wire {
  send(line: string): void;
  close(): void;
}

export interface WireListener {
  onLine(line: string): void;
  /** Only the first call counts. */
  onEnd(problem?: ArrayError): void;
}

/** Fails with an ArrayError. */
export type DialHost = (settings: HostSettings, listener: WireListener) => Promise<Wire>;

export const dialTls =
  (trust: () => TlsTrust): DialHost =>
  async ({ host, port, serverName }, listener) => {
    const target = { host, port, serverName: serverName ?? undefined };
    const socket = await connectTls(target, trust(), HANDSHAKE_MS);
    socket
      .setKeepAlive(true, KEEP_ALIVE_MS)
      .setNoDelay(true)
      .on("error", (error) => listener.onEnd(diagnoseTls(error, target)))
      .on("close", () => listener.onEnd());
    readLines(
      socket,
      () => MAX_LINE_BYTES,
      (line) => listener.onLine(line),
      () => {
        const words = hostDriverMessages.tooLong(addressText(target), MAX_LINE_BYTES);
        listener.onEnd(new ArrayError("unknown", words));
        socket.destroy();
      },
    );
    return { send: (line) => void socket.write(`${line}\n`), close: () => void socket.destroy() };
  };
