import type { TRPCError } from "@trpc/server";
import { fastifyRequestHandler } from "@trpc/server/adapters/fastify";
import { getWSConnectionHandler } from "@trpc/server/adapters/ws";
import type { FastifyInstance } from "fastify";
import { appRouter, socketRouter } from "@/server/api/trpc/router";
import { Refusal } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import type { Services } from "@/server/services/context";
import { readBody } from "./body";
import { callerOf, setLoginCookie } from "./caller";
import { REQUEST_LIMITS } from "./limits";
import { needing } from "./permissions";
import { screened } from "./refusals";

/** Logs a fault of ours, and nothing that the caller was told the cause of. */
export const logFailure =
  ({ log }: Services) =>
  ({ error, path }: { error: TRPCError; path: string | undefined }) => {
    if (error.code !== "INTERNAL_SERVER_ERROR" || error.cause instanceof Refusal) return;
    log.error({ err: error.cause ?? error, path }, "A request failed.");
  };

export function trpcRoutes(app: FastifyInstance, services: Services): void {
  const onError = logFailure(services);

  // The limit on a body depends on who sends it and to what, so the route reads its own.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("application/json", (_request, _body, done) => done(null));

  app.route<{ Params: { "*": string } }>({
    method: ["GET", "POST"],
    url: "/trpc/*",
    exposeHeadRoute: false,
    ...needing("procedure"),
    async handler(request, reply) {
      const path = request.params["*"];
      const caller = callerOf(request);
      const procedures = path.split(",");
      if (procedures.length > REQUEST_LIMITS.batchCalls) {
        throw serverMessages.badRequest(`it has more than ${REQUEST_LIMITS.batchCalls} calls.`);
      }
      if (request.method === "POST") {
        request.body = await screened(services, request, () =>
          readBody(services, reply, procedures),
        );
      }
      await fastifyRequestHandler({
        router: appRouter,
        req: request,
        res: reply,
        path,
        // A query whose input is too long for a URL may be posted.
        allowMethodOverride: true,
        maxBatchSize: REQUEST_LIMITS.batchCalls,
        onError,
        createContext: () => ({
          services,
          caller,
          setLoginCookie: (token) => setLoginCookie(reply, token),
        }),
      });
    },
  });

  app.get("/trpc", { websocket: true, ...needing("procedure") }, (socket, request) => {
    const caller = callerOf(request);
    /* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment --
       ws declares its classes twice, for CommonJS and for ES modules. */
    getWSConnectionHandler({
      wss: app.websocketServer,
      router: socketRouter,
      keepAlive: { enabled: true, pingMs: 30_000, pongWaitMs: 30_000 },
      onError,
      createContext: () => ({ services, caller, setLoginCookie: () => undefined }),
    })(socket, request.raw);
    /* eslint-enable */
  });
}
