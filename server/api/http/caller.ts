import type { FastifyReply, FastifyRequest } from "fastify";
import type { RequestContext } from "@/server/api/trpc/base";

/** Browsers send a host's cookies to all its ports, so the name keeps two servers apart. */
const cookieName = ({ protocol, socket }: FastifyRequest) =>
  `${protocol === "https" ? "__Host-" : ""}lockstep-${socket.localPort ?? 0}`;

/** A program sends a bearer token; a browser, its cookie. */
export function callerOf(request: FastifyRequest): RequestContext["caller"] {
  const bearer = /^Bearer (\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
  return {
    token: bearer ?? request.cookies[cookieName(request)],
    address: (request.socket.remoteAddress ?? "").replace(/^::ffff:/, ""),
    isBrowser: bearer === undefined,
  };
}

export function setLoginCookie(reply: FastifyReply, token: string | null): void {
  const name = cookieName(reply.request);
  const secure = reply.request.protocol === "https";
  const options = { path: "/", httpOnly: true, sameSite: "strict", secure } as const;
  if (token === null) reply.clearCookie(name, options);
  else reply.setCookie(name, token, options);
}
