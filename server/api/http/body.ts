import type { FastifyRequest } from "fastify";
import { serverMessages } from "@/server/domain/messages/server";
import { authenticate } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { callerOf } from "./caller";

const MIB = 1024 * 1024;

export const ORDINARY_LIMIT = { bytes: MIB, words: "1 MiB" };
/** Room for the file in base64, and for an ordinary request around it. */
const FILE_LIMIT = { bytes: Math.ceil((32 * MIB * 4) / 3) + MIB, words: "a file of 32 MiB" };

/**
 * Reads a call to `procedures`. Only copy sets come as files, and only someone who is signed in
 * may make the server hold one. A body that declares too great a length is refused unread.
 */
export async function readBody(services: Services, request: FastifyRequest, procedures: string[]) {
  const takesFiles = procedures.some((path) => path.startsWith("copySets."));
  if (takesFiles) await authenticate(services, callerOf(request));
  const limit = takesFiles ? FILE_LIMIT : ORDINARY_LIMIT;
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
  return Buffer.concat(chunks).toString();
}
