import type { Message } from "@/server/domain/messages/message";
import { standbyMessages } from "@/server/domain/messages/standby";
import { addressText } from "@/server/domain/servers";
import type { Services } from "@/server/services/context";
import { describeServers } from "./status";

type Servers = ReturnType<typeof describeServers>;

/** Gives what to call with each view of the servers. It answers with any news of the standby. */
export function standbyNews(): (view: Servers, now: number) => Message | undefined {
  let wasSynchronized: boolean | undefined;
  let awaitedSince: number | undefined;
  return ({ role, servers, status, problem, lease }, now) => {
    const standby = role === "active" ? servers[1] : undefined;
    if (!standby) [wasSynchronized, awaitedSince] = [undefined, undefined];
    const isSynchronized = status === "Synchronized";
    if (!standby || isSynchronized === wasSynchronized) return undefined;
    // After a start, a takeover or a pairing, the standby has one lease in which to be heard.
    const isAwaited = now - (awaitedSince ??= now) < (lease?.seconds ?? 0) * 1000;
    if (!isSynchronized && wasSynchronized === undefined && isAwaited) return undefined;
    wasSynchronized = isSynchronized;
    return isSynchronized
      ? standbyMessages.partnerBack(addressText(standby))
      : standbyMessages.partnerLost(problem ?? "");
  };
}

/** Gives what to call at each round: it tells open pages of a change, and logs a standby's loss. */
export function watchServers(services: Services): () => void {
  const newsIn = standbyNews();
  let shown = "";
  return () => {
    const view = describeServers(services);
    if (JSON.stringify(view) !== shown) services.changes.publish("servers");
    shown = JSON.stringify(view);
    const message = newsIn(view, Date.now());
    if (message) void services.events.record({ message });
  };
}
