import type { FastifyRequest } from "fastify";
import { serverMessages } from "@/server/domain/messages/server";
import { authenticate } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { callerOf } from "./caller";

const MIB = 1024 * 1024;

export interface BodyLimit {
  bytes: number;
  words: string;
}

export const ORDINARY_LIMIT: BodyLimit = { bytes: MIB, words: "1 MiB" };

/** Room for the file in base64, and for an ordinary request around it. */
export const fileLimit = (mebibytes: number) => ({
  bytes: Math.ceil((mebibytes * MIB * 4) / 3) + MIB,
  words: `a file of ${mebibytes} MiB`,
});

/** The routers that take files, the most generous first. */
const FILE_LIMITS = [
  { router: "copySets.", ...fileLimit(32) },
  { router: "certificates.", ...fileLimit(1) },
];

/** Reads a call to `procedures`. Only someone who is signed in may make the server hold a file. */
export async function readBody(services: Services, request: FastifyRequest, procedures: string[]) {
  const forFiles = FILE_LIMITS.find(({ router }) =>
    procedures.some((path) => path.startsWith(router)),
  );
  if (forFiles) await authenticate(services, callerOf(request));
  return (await readLimited(request, forFiles ?? ORDINARY_LIMIT)).toString();
}

/** A body that declares too great a length is refused unread. */
export async function readLimited(request: FastifyRequest, limit: BodyLimit) {
  if (Number(request.headers["content-length"]) > limit.bytes)
    throw serverMessages.tooLarge(limit.words);

  const chunks: Buffer[] = [];
  let size = 0;
  // The connection has to outlive a refusal, or the client would never hear it.
  for await (const chunk of request.raw.iterator({
    destroyOnReturn: false,
  }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit.bytes) throw serverMessages.tooLarge(limit.words);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
