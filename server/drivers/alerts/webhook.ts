import { createHmac } from "node:crypto";
import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { headlineOf, type Digest } from "@/server/domain/alerts/digest";
import { deliveryFaults } from "@/server/domain/messages/alerts";
import { tlsOptions } from "@/server/drivers/tls";
import type { Sender, Sending } from "./sender";

function bodyOf(digest: Digest, server: string): string {
  const { lead, total, conditions, sessions, entries, omitted } = digest;
  return JSON.stringify({
    version: 1,
    server,
    text: headlineOf(digest),
    severity: lead.severity,
    count: total,
    conditions,
    sessions,
    alerts: entries.map((entry) => ({ ...entry, at: new Date(entry.at).toISOString() })),
    omitted,
  });
}

export const sendWebhook: Sender<"webhook"> = (hook, digest, sending) =>
  postSigned(hook, bodyOf(digest, sending.server), sending);

/** Only the reply's status is read, so a receiver can neither redirect it nor fill its memory. */
export async function postSigned(
  hook: { url: string; secret: string },
  body: string,
  { trust, signal }: Sending,
) {
  const url = new URL(hook.url);
  const timestamp = Math.floor(Date.now() / 1000);
  const signature = createHmac("sha256", hook.secret).update(`${timestamp}.${body}`).digest("hex");
  const options = {
    method: "POST",
    agent: false,
    signal,
    headers: {
      "content-type": "application/json",
      "user-agent": "Lockstep",
      "lockstep-timestamp": timestamp,
      "lockstep-signature": `sha256=${signature}`,
    },
  };
  const target = { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || 443) };
  const request =
    url.protocol === "https:"
      ? httpsRequest(url, { ...tlsOptions(target, trust), ...options })
      : httpRequest(url, options);
  request.on("error", () => undefined).end(body);
  const [response] = (await once(request, "response")) as [IncomingMessage];
  response.destroy();
  const status = response.statusCode ?? 0;
  if (status < 200 || status > 299) throw new Error(deliveryFaults.status(status));
}
