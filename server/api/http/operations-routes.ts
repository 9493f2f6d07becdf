import type { FastifyInstance } from "fastify";
import { toMessage } from "@/server/domain/messages/message";
import { standbyMessages } from "@/server/domain/messages/standby";
import { authenticate } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { storeProblem } from "@/server/services/operations/store-problem";
import { download, downloadInput } from "@/server/services/operations/support";
import { callerOf } from "./caller";
import { needing } from "./permissions";

/** For supervisors, load balancers and Prometheus. None of them signs in. */
export function monitoringRoutes(app: FastifyInstance, services: Services): void {
  app.get("/healthz", needing("public"), () => ({ status: "ok" }));

  app.get("/readyz", needing("public"), async (_request, reply) => {
    const problem = services.duty.isActive
      ? await storeProblem(services)
      : toMessage(standbyMessages.readOnly());
    if (!problem) return { status: "ok" };
    return reply
      .code(503)
      .send({ status: "unavailable", reason: problem.text, messageId: problem.id });
  });

  app.get("/metrics", needing("metrics-token"), async (request, reply) => {
    const { type, text } = await services.metrics.scrape(callerOf(request).token);
    return reply.type(type).send(text);
  });
}

/** Files too large for a procedure's answer. */
export function downloadRoutes(api: FastifyInstance, services: Services): void {
  const options = { ...needing("administer"), exposeHeadRoute: false };
  api.get("/files/:shelf/:name", options, async (request, reply) => {
    const context = await authenticate(services, callerOf(request), { active: true });
    const { name, bytes, open } = await download(context, downloadInput.parse(request.params));
    return reply
      .headers({ "content-disposition": `attachment; filename="${name}"`, "content-length": bytes })
      .type("application/gzip")
      .send(open());
  });
}
