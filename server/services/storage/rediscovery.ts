import { isDeepStrictEqual } from "node:util";
import type { SystemId } from "@/server/domain/ids";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { storageMessages } from "@/server/domain/messages/storage";
import { administering, audited, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { withFoundAddresses } from "./endpoints";
import { sealSettings, traitsOf, unsealSettings } from "./stored-connections";
import { lacksOf, storeSystems } from "./stored-systems";
import { requireSystems } from "./systems";

const rediscovering = (id: SystemId) => administering(`Rediscover ${id}`, "storage");

export const rediscover = (context: ServiceContext, { id }: { id: SystemId }) =>
  audited(context, rediscovering(id), async () => {
    await requireSystems(context, [id]);
    const volumes = await context.inventory.discover(id);
    const traits = await followTraits(context, id);
    return { messages: [...volumes, ...traits, storageMessages.refreshed(id)] };
  });

/** Answers at once. The result, or the failure, goes only to the event log. */
export const beginRediscovery = (context: ServiceContext, { id }: { id: SystemId }) =>
  guarded(context, rediscovering(id), async () => {
    await requireSystems(context, [id]);
    rediscover(context, { id }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) context.log.error({ err: error }, "A rediscovery failed.");
    });
    return { messages: [storageMessages.refreshBegun(id)] };
  });

/** For systems that have just been added, and stay added if their volumes cannot be listed. */
export async function discoverOrWarn({ inventory }: ServiceContext, systems: SystemId[]) {
  const messages: Message[] = [];
  for (const system of systems) {
    try {
      messages.push(...(await inventory.discover(system)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      messages.push(storageMessages.notDiscovered(system, error.message));
    }
  }
  return messages;
}

/** New code can bring mirroring or other limits, and a system's addresses can change. */
async function followTraits({ db, engine, secrets }: ServiceContext, id: SystemId) {
  const row = await db.storageSystem.findUnique({ where: { id }, include: { connection: true } });
  const saved = row?.traits && unsealSettings(secrets, row.connection);
  if (!saved) return [];
  const systems = (await engine.arrays.probe(saved)).filter((system) => system.id === id);
  if (systems.some(({ traits }) => !isDeepStrictEqual(traits, traitsOf(row)))) {
    const settings = withFoundAddresses(saved, systems);
    await db.$transaction(async (tx) => {
      await tx.connection.update({
        where: { id: saved.id },
        data: sealSettings(secrets, settings),
      });
      await storeSystems(tx, saved.id, systems);
    });
    await engine.arrays.attach(settings, systems);
  }
  return lacksOf(systems);
}
