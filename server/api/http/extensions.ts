import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Permission } from "@/server/domain/access";
import { guarded } from "@/server/services/access/audit";
import { authenticate } from "@/server/services/access/logins";
import type { ServiceContext, Services } from "@/server/services/context";
import { callerOf } from "./caller";
import { isRead } from "./permissions";
import { pathOf } from "./refusals";

/**
 * Routes that whoever starts the server adds to it, under /api/extensions/NAME. They get the API's
 * origin checks, body limit and error replies: a handler may throw a Refusal or a ZodError.
 */
export interface Extension {
  /** `server.about` lists it, so that the console can offer its page. */
  name: string;
  /** What a request other than GET needs. GET is open to everyone who is signed in. */
  needs: Permission;
  /** Called once for each port that is served. */
  routes: (app: FastifyInstance, contextOf: (request: FastifyRequest) => ServiceContext) => void;
}

export function extensionRoutes(app: FastifyInstance, services: Services, extension: Extension) {
  app.decorateRequest("serviceContext", null);
  const permission = { read: "view", change: extension.needs } as const;
  app.addHook("onRoute", (route) => {
    route.config = { ...route.config, permission };
  });
  app.addHook("onRequest", async (request) => {
    const caller = callerOf(request);
    const reads = isRead(request.method);
    const context = await authenticate(services, caller, { active: !reads || !caller.isBrowser });
    const attempt = {
      needs: reads ? permission.read : permission.change,
      action: `A request to ${pathOf(request)}`,
    };
    await guarded(context, attempt, () => request.setDecorator("serviceContext", context));
  });
  extension.routes(app, (request) => request.getDecorator<ServiceContext>("serviceContext"));
}
