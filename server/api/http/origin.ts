import type { FastifyRequest } from "fastify";
import { serverMessages } from "@/server/domain/messages/server";

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Without a certificate to prove the name, any site could point its own at 127.0.0.1. */
export function checkHost({ protocol, host }: FastifyRequest): void {
  if (protocol === "http" && !LOOPBACK_HOST.test(host)) throw serverMessages.wrongHost();
}

/** Refuses what another site's page made a browser send. Browsers say where a request came from. */
export function checkSite({ headers, host }: FastifyRequest): void {
  const { origin, "sec-fetch-site": site = "none" } = headers;
  const isOurs = origin === undefined || URL.parse(origin)?.host === host.toLowerCase();
  if (!isOurs || (site !== "same-origin" && site !== "none")) throw serverMessages.crossSite();
}

/** A browser that does not say cannot send JSON elsewhere without a preflight, which is never granted. */
export function checkOrigin(request: FastifyRequest): void {
  checkSite(request);
  const { "content-type": type = "" } = request.headers;
  if (request.method === "POST" && !/^application\/json\s*(;|$)/i.test(type)) {
    throw serverMessages.badRequest("its Content-Type must be application/json.");
  }
}
