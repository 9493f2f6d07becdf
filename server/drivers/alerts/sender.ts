import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { connect } from "node:net";
import type { ChannelKind } from "@/server/domain/alerts/channels";
import type { Digest } from "@/server/domain/alerts/digest";
import type { Destination } from "@/server/domain/alerts/settings";
import type { TlsTarget, TlsTrust } from "@/server/drivers/tls";

export interface Sending {
  trust: TlsTrust;
  /** This server's host name. */
  server: string;
  /** Aborts once the delivery has ended or is given up, and must close whatever it opened. */
  signal: AbortSignal;
}

export type Sender<Kind extends ChannelKind> = (
  destination: Destination<Kind>,
  digest: Digest,
  sending: Sending,
) => Promise<void>;

export async function openTcp({ host, port }: TlsTarget, signal: AbortSignal) {
  // The abort that closes it is an error too, and may come when nothing else listens.
  const socket = connect({ host, port, signal }).on("error", () => undefined);
  await once(socket, "connect");
  return socket;
}

/** UDP cannot find out which family is listened on, so a name that has both is taken as IPv4. */
export async function resolveUdp(host: string, signal: AbortSignal) {
  const { address, family } = await lookup(host, { order: "ipv4first" });
  signal.throwIfAborted();
  return { address, type: family === 6 ? "udp6" : "udp4" } as const;
}
