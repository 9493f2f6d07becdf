import { createTRPCClient, TRPCClientError, type TRPCLink } from "@trpc/client";
import { observable } from "@trpc/server/observable";
import type { AppRouter } from "@/server/api/trpc/router";
import type { Call } from "./transport";

type Send = (call: Omit<Call, "token">) => Promise<{ json: unknown }>;

async function resultOf(send: Send, path: string, input: unknown) {
  const body = input === undefined ? "" : JSON.stringify(input);
  const { json } = await send({ path: `/api/trpc/${path}`, body });
  const answer = (json ?? {}) as { result?: { data: unknown } };
  if (!answer.result) throw TRPCClientError.from(answer);
  return answer.result;
}

/**
 * Queries are sent by POST too, since a long list of IDs does not fit in a URL. tRPC's httpLink
 * would load Node's fetch, which takes as long as the call.
 */
export function clientOver(send: Send) {
  const link: TRPCLink<AppRouter> =
    () =>
    ({ op }) =>
      observable((observer) => {
        resultOf(send, op.path, op.input).then(
          (result) => {
            observer.next({ result });
            observer.complete();
          },
          (error: unknown) => observer.error(TRPCClientError.from(error as Error)),
        );
      });
  return createTRPCClient<AppRouter>({ links: [link] });
}
