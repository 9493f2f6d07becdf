import type { FastifyReply } from "fastify";
import { excessIn } from "@/server/domain/bulk-input";
import { MAX_CERTIFICATE_FILE_BYTES } from "@/server/domain/certificates/limits";
import { MAX_FILE_BYTES } from "@/server/domain/csv/limits";
import { serverMessages } from "@/server/domain/messages/server";
import { size } from "@/server/domain/words";
import { finish } from "@/server/domain/work";
import { authenticate } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { inSlices } from "@/server/services/in-slices";
import { callerOf } from "./caller";
import { roomFor } from "./large-requests";
import { REQUEST_LIMITS } from "./limits";

export interface BodyLimit {
  bytes: number;
  words: string;
}

export const bodyLimit = (bytes: number): BodyLimit => ({ bytes, words: size(bytes) });

export const ORDINARY_LIMIT = bodyLimit(REQUEST_LIMITS.bodyBytes);

/** Room for the file in base64, and for an ordinary request around it. */
export const fileLimit = (bytes: number): BodyLimit => ({
  bytes: Math.ceil((bytes * 4) / 3) + ORDINARY_LIMIT.bytes,
  words: `a file of ${size(bytes)}`,
});

const ORDINARY_CALL = { ...ORDINARY_LIMIT, values: REQUEST_LIMITS.values };

/** The routers that take files, the most generous first. */
const FILE_CALLS = [
  { router: "copySets.", ...fileLimit(MAX_FILE_BYTES), values: REQUEST_LIMITS.copySetValues },
  { router: "certificates.", ...ORDINARY_CALL, ...fileLimit(MAX_CERTIFICATE_FILE_BYTES) },
];

/** Reads a call to `procedures`. Only someone who is signed in may make the server hold a file. */
export async function readBody(services: Services, reply: FastifyReply, procedures: string[]) {
  const forFiles = FILE_CALLS.find(({ router }) =>
    procedures.some((path) => path.startsWith(router)),
  );
  if (forFiles) await authenticate(services, callerOf(reply.request));
  const limit = forFiles ?? ORDINARY_CALL;
  const json = (await readLimited(reply, limit)).toString();
  const check = excessIn(json, limit.values);
  // A command must not stand back for a freeze, as long work does.
  const excess = json.length > ORDINARY_LIMIT.bytes ? await inSlices(check) : finish(check);
  if (excess) throw serverMessages.tooLarge(excess);
  return json;
}

/** A body that declares too great a length is refused unread. */
export async function readLimited(reply: FastifyReply, limit: BodyLimit) {
  const { request } = reply;
  const makeRoom = roomFor(reply);
  function admit(bytes: number) {
    if (bytes > limit.bytes) throw serverMessages.tooLarge(limit.words);
    makeRoom(bytes);
  }
  admit(Number(request.headers["content-length"] ?? 0));

  const chunks: Buffer[] = [];
  let received = 0;
  // The connection has to outlive a refusal, or the client would never hear it.
  for await (const chunk of request.raw.iterator({
    destroyOnReturn: false,
  }) as AsyncIterable<Buffer>) {
    admit((received += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
