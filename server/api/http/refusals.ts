import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import type { FastifyReply, FastifyRequest } from "fastify";
import { ZodError } from "zod";
import { explainInput, toTrpcError } from "@/server/api/trpc/errors";
import { Refusal } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import { recordRefusal } from "@/server/services/access/audit";
import { findActor } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { explainFault } from "@/server/services/operations/faults";
import { ORDINARY_LIMIT } from "./body";
import { callerOf } from "./caller";

/** Without the query, which holds the input. */
export const pathOf = ({ url }: FastifyRequest) => url.replace(/\?.*/s, "");

/** Undefined for a fault of ours. Fastify's own messages may quote the body, so none is passed on. */
export function requestRefusal(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof ZodError) return explainInput(error).refusal;
  const { statusCode = 500, code } = error as { statusCode?: number; code?: string };
  if (statusCode === 413) return serverMessages.tooLarge(ORDINARY_LIMIT.words);
  if (statusCode >= 500 && code !== "ECONNRESET") return undefined;
  return serverMessages.badRequest("its address or its body is malformed.");
}

/** Answers an error that no procedure handled, in tRPC's shape so that clients need know only one. */
export function sendError(services: Services, error: unknown, reply: FastifyReply) {
  const refusal = explainFault(services, error) ?? requestRefusal(error);
  if (!refusal)
    services.log.error({ err: error, path: pathOf(reply.request) }, "A request failed.");
  const trpcError = refusal
    ? toTrpcError(refusal)
    : toTrpcError(serverMessages.unexpected(), "INTERNAL_SERVER_ERROR");
  const { code, message } = trpcError;
  const httpStatus = getHTTPStatusCodeFromError(trpcError);
  const data = {
    code,
    httpStatus,
    messageId: (refusal ?? serverMessages.unexpected()).id,
    fields: {},
  };
  // Discards the rest of a body that was refused part-way.
  reply.request.raw.resume();
  return reply
    .code(httpStatus)
    .send({ error: { message, code: TRPC_ERROR_CODES_BY_KEY[code], data } });
}

/** Runs a check that comes before any service. If it refuses a signed-in user, that is an event. */
export async function screened<Result>(
  services: Services,
  request: FastifyRequest,
  check: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await check();
  } catch (error) {
    const actor = error instanceof Refusal && (await findActor(services, callerOf(request)));
    const attempt = { needs: "view", action: `A request to ${pathOf(request)}` } as const;
    if (actor) await recordRefusal({ ...services, actor }, attempt, error);
    throw error;
  }
}
