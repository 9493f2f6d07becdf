import { fastifyRequestHandler } from "@trpc/server/adapters/fastify";
import { callerOf } from "@/server/api/http/caller";
import type { Extension } from "@/server/api/http/extensions";
import { logFailure } from "@/server/api/http/trpc-routes";
import { labRouter } from "./router";

/** Serves the Lab's procedures at /api/extensions/lab, for the simulator of the folder `data`. */
export function labExtension(data: string): Extension {
  const router = labRouter(data);
  return {
    name: "lab",
    needs: "operate",
    routes(app, contextOf) {
      app.route<{ Params: { procedure: string } }>({
        method: ["GET", "POST"],
        url: "/:procedure",
        exposeHeadRoute: false,
        handler(req, res) {
          const services = contextOf(req);
          return fastifyRequestHandler({
            router,
            req,
            res,
            path: req.params.procedure,
            allowBatching: false,
            onError: logFailure(services),
            createContext: () => ({
              services,
              caller: callerOf(req),
              setLoginCookie: () => undefined,
            }),
          });
        },
      });
      // tRPC parses the body itself, and a procedure without input is sent an empty one.
      app.removeAllContentTypeParsers();
      app.addContentTypeParser("application/json", { parseAs: "string" }, (_request, body, done) =>
        done(null, body),
      );
    },
  };
}
