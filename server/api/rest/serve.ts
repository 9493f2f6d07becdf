/** Mounts the routes, and does for all of them what comes before and after the service. */
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { callerOf } from "@/server/api/http/caller";
import { checkSite } from "@/server/api/http/origin";
import { needing } from "@/server/api/http/permissions";
import { requestRefusal } from "@/server/api/http/refusals";
import { toTrpcError } from "@/server/api/trpc/errors";
import { AwaitingApproval } from "@/server/domain/messages/approvals";
import type { Refusal, RefusalKind } from "@/server/domain/messages/message";
import { restMessages } from "@/server/domain/messages/rest";
import { serverMessages } from "@/server/domain/messages/server";
import { guarded, isRecorded, recordRefusal } from "@/server/services/access/audit";
import { authenticate, type Caller } from "@/server/services/access/logins";
import type { ServiceContext, Services } from "@/server/services/context";
import { explainFault } from "@/server/services/operations/faults";
import { readFields } from "./form";
import { resultOf } from "./result";
import { BASE_PATH, type Described, type Route } from "./route";
import { ROUTES } from "./routes";
import { issueToken, SIGN_IN } from "./sign-in";

/** These keep their own status on every route. Any other refusal of an action is a 200. */
const TURNED_AWAY: RefusalKind[] = ["unauthenticated", "forbidden", "too-large", "too-many"];

export function restRoutes(app: FastifyInstance, services: Services): void {
  // The limit on a body depends on who sends it and to what, so each route reads its own.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _body, done) => done(null));
  app.setErrorHandler((error, _request, reply) => sendRestError(services, error, reply));
  app.addHook("onRequest", (_request, reply, done) => {
    reply.header("cache-control", "no-store");
    done();
  });

  const optionsOf = ({ method, path, needs }: Described) => ({
    method,
    url: path.replace(/\{(\w+)\}/g, ":$1"),
    exposeHeadRoute: false,
    ...needing(needs),
  });
  app.route({
    ...optionsOf(SIGN_IN),
    async handler(request, reply) {
      checkSite(request);
      const given = await readFields(SIGN_IN, reply);
      return sendJson(reply, await issueToken(services, given, callerOf(request).address));
    },
  });
  for (const route of ROUTES) {
    app.route({
      ...optionsOf(route),
      handler: (request, reply) =>
        answer(services, route, request, reply).catch((error: unknown) =>
          sendRestError(services, error, reply, route),
        ),
    });
  }
  app.all("/*", needing("public"), ({ method }) => {
    throw restMessages.noSuchRoute(method);
  });
}

/** Never the console's cookie: a form, unlike JSON, is something that another site can send. */
function restCallerOf(request: FastifyRequest): Caller {
  const { token, address, isBrowser } = callerOf(request);
  const given = request.headers["x-auth-token"];
  return { address, token: typeof given === "string" ? given : isBrowser ? undefined : token };
}

async function answer(
  services: Services,
  route: Route,
  request: FastifyRequest,
  reply: FastifyReply,
) {
  const context = await authenticate(services, restCallerOf(request), { active: true });
  // The route's pattern, since a path can hold a password.
  const action = `The request ${route.method} ${BASE_PATH}${route.path}`;
  // Which sessions an operator may touch is the service's to check.
  await guarded(context, { needs: route.needs, action }, async () => {
    checkSite(request);
    if (!route.stores) return;
    context.duty.requireActive();
    await context.pair?.parts.tenure.confirm();
  });
  try {
    return await carryOut(context, route, await readFields(route, reply), reply);
  } catch (error) {
    if (route.needs !== "view" && !isRecorded(error)) {
      const { name: session } = request.params as { name?: string };
      const attempt = { needs: route.needs, action, session };
      await recordRefusal(context, attempt, requestRefusal(error) ?? error);
    }
    throw error;
  }
}

async function carryOut(context: ServiceContext, route: Route, given: object, reply: FastifyReply) {
  switch (route.reply) {
    case "result": {
      const { messages, more } = await route.run(context, given);
      return sendJson(reply, { ...resultOf(messages), ...more });
    }
    case "file": {
      const { name, content } = await route.run(context, given);
      return reply
        .header("content-disposition", `attachment; filename="${name}"`)
        .type("application/octet-stream")
        .send(content);
    }
    default:
      return sendJson(reply, await route.run(context, given));
  }
}

/** CSM escapes slashes, and scripts that match its text rather than parse it expect that. */
const sendJson = (reply: FastifyReply, value: object) =>
  reply.type("application/json").send(JSON.stringify(value).replaceAll("/", "\\/"));

export function sendRestError(
  services: Services,
  error: unknown,
  reply: FastifyReply,
  route?: Route,
) {
  const { raw, routeOptions } = reply.request;
  const refusal =
    error instanceof AwaitingApproval
      ? restMessages.awaitingApproval(error.message)
      : (explainFault(services, error) ?? requestRefusal(error));
  if (!refusal) services.log.error({ err: error, path: routeOptions.url }, "A request failed.");
  const { id, message: text } = refusal ?? serverMessages.unexpected();
  const more = error instanceof AwaitingApproval && { requestid: error.request };
  // Discards the rest of a body that was refused part-way.
  raw.resume();
  return sendJson(reply.code(statusOf(refusal, route)), { ...resultOf([{ id, text }]), ...more });
}

function statusOf(refusal: Refusal | undefined, route: Route | undefined) {
  if (!refusal) return 500;
  if (route?.reply === "result" && !TURNED_AWAY.includes(refusal.kind)) return 200;
  return getHTTPStatusCodeFromError(toTrpcError(refusal));
}
