import { hostname } from "node:os";
import { MAIL_PORTS, SYSLOG_PORTS, TRAP_PORT } from "@/server/domain/alerts/channels";
import { clipped, oneLine, type Digest } from "@/server/domain/alerts/digest";
import type { Destination } from "@/server/domain/alerts/settings";
import { deliveryFaults } from "@/server/domain/messages/alerts";
import { addressText } from "@/server/domain/servers";
import { listed } from "@/server/domain/words";
import type { TlsTrust } from "@/server/drivers/tls";
import { pause } from "@/server/drivers/waiting";
import { sendEmail } from "./email";
import type { Sending } from "./sender";
import { sendTrap } from "./snmp";
import { sendSyslog } from "./syslog";
import { sendWebhook } from "./webhook";

const PATIENCE_SECONDS = 15;
const PROBLEM_BYTES = 300;

function send(to: Destination, digest: Digest, sending: Sending): Promise<void> {
  switch (to.kind) {
    case "snmpv2c":
    case "snmpv3":
      return sendTrap(to, digest, sending);
    case "email":
      return sendEmail(to, digest, sending);
    case "syslog":
      return sendSyslog(to, digest, sending);
    case "webhook":
      return sendWebhook(to, digest, sending);
  }
}

/** Where it sends, in words that anyone may read. */
export function describeDestination(to: Destination): string {
  if (to.kind === "webhook") return new URL(to.url).origin;
  const at = (usual: number) => addressText({ host: to.host, port: to.port ?? usual });
  if (to.kind === "email") return `${listed(to.to)} by ${at(MAIL_PORTS[to.security])}`;
  if (to.kind !== "syslog") return at(TRAP_PORT);
  return `${at(SYSLOG_PORTS[to.transport])} over ${to.transport.toUpperCase()}`;
}

/** By its text, since nodemailer replaces an error's code. */
function explain(error: unknown): string {
  const [cause] = error instanceof AggregateError ? (error.errors as unknown[]) : [error];
  const text = cause instanceof Error ? cause.message : String(cause);
  const words = clipped(oneLine(text).trim(), PROBLEM_BYTES);
  if (words.includes("ECONNREFUSED")) return deliveryFaults.refused;
  if (/ENOTFOUND|EAI_AGAIN/.test(words)) return deliveryFaults.unknownName;
  const isOurVerdict = words.includes("certificate") && !words.includes("alert");
  return isOurVerdict ? deliveryFaults.untrusted(words) : words;
}

interface Bounds {
  trust: TlsTrust;
  stopping: AbortSignal;
}

export const deliver = (to: Destination, digest: Digest, bounds: Bounds) =>
  trySending((sending) => send(to, digest, sending), bounds);

/** Answers why it failed, or null. It ends in bounded time, and at once when `stopping` aborts. */
export async function trySending(
  work: (sending: Sending) => Promise<void>,
  { trust, stopping }: Bounds,
): Promise<string | null> {
  if (stopping.aborted) return deliveryFaults.stopping;
  const ended = new AbortController();
  const end = () => ended.abort();
  stopping.addEventListener("abort", end);
  try {
    return await Promise.race([
      pause(PATIENCE_SECONDS * 1000, ended.signal).then(() =>
        deliveryFaults.late(PATIENCE_SECONDS),
      ),
      work({ trust, server: hostname(), signal: ended.signal }).then(() => null, explain),
    ]);
  } finally {
    stopping.removeEventListener("abort", end);
    end();
  }
}
