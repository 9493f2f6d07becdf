/** Only an administrator says where the server may call. A runbook's step names one of these. */
import type { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { trySending } from "@/server/drivers/alerts/deliver";
import { postSigned } from "@/server/drivers/alerts/webhook";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import type { named, webhookInput } from "./inputs";
import { runbooksWith } from "./stored";

export const MOST_WEBHOOKS = 100;

export const listWebhooks = ({ db }: Services) =>
  db.webhook.findMany({ select: { name: true, origin: true }, orderBy: { key: "asc" } });

/** Adds it, or gives it another address and secret. */
export const setWebhook = (context: ServiceContext, input: z.output<typeof webhookInput>) =>
  audited(context, administering(`Set webhook ${input.name}`, "runbooks"), async () => {
    const { db, secrets } = context;
    const { name, ...hook } = input;
    const key = keyOf(name);
    if ((await db.webhook.count({ where: { key: { not: key } } })) >= MOST_WEBHOOKS) {
      throw says.tooMany(MOST_WEBHOOKS, "webhook");
    }
    const update = { origin: new URL(hook.url).origin, secret: secrets.seal(JSON.stringify(hook)) };
    const row = await db.webhook.upsert({
      where: { key },
      create: { key, name, ...update },
      update,
    });
    return { messages: [says.webhookSet(row.name, row.origin)] };
  });

export const removeWebhook = (context: ServiceContext, { name }: z.output<typeof named>) =>
  audited(context, administering(`Remove webhook ${name}`, "runbooks"), () =>
    context.db.$transaction(async (db) => {
      const key = keyOf(name);
      const callers = await runbooksWith(
        db,
        (step) => "webhook" in step && keyOf(step.webhook) === key,
      );
      if (callers.length > 0) throw says.webhookInUse(name, callers);
      const { count } = await db.webhook.deleteMany({ where: { key } });
      if (count === 0) throw says.noSuchWebhook(name);
      return { messages: [says.webhookRemoved(name)] };
    }),
  );

/** Answers why it failed, or null. */
export async function callWebhook(
  services: Services,
  name: string,
  facts: object,
  stopping: AbortSignal,
) {
  const { db, secrets, trust } = services;
  const row = await db.webhook.findUnique({ where: { key: keyOf(name) } });
  if (!row) return stepFaults.noWebhook(name);
  const sealed = secrets.unseal(row.secret);
  if (!sealed) return stepFaults.secretLost(name);
  const hook = JSON.parse(sealed) as Omit<z.output<typeof webhookInput>, "name">;
  return trySending(
    (sending) =>
      postSigned(hook, JSON.stringify({ version: 1, server: sending.server, ...facts }), sending),
    { trust: trust.current, stopping },
  );
}
