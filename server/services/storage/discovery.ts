import type { SystemId } from "@/server/domain/ids";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { storageMessages } from "@/server/domain/messages/storage";
import { audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { storeInventory } from "@/server/store/inventory";
import { requireSystems } from "./systems";

export const rediscover = (context: ServiceContext, { id }: { id: SystemId }) =>
  audited(
    context,
    { needs: "administer", action: `Rediscover ${id}`, changes: "storage" },
    async () => {
      await requireSystems(context, [id]);
      return { messages: await discover(context, id) };
    },
  );

/** For systems that have just been added, and stay added if their volumes cannot be listed. */
export async function discoverOrWarn(context: ServiceContext, systems: SystemId[]) {
  const messages: Message[] = [];
  for (const system of systems) {
    try {
      messages.push(...(await discover(context, system)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      messages.push(storageMessages.notDiscovered(system, error.message));
    }
  }
  return messages;
}

async function discover({ db, engine }: ServiceContext, system: SystemId): Promise<Message[]> {
  const volumes = await engine.arrays.listVolumes(system);
  const { gone, ...counts } = await storeInventory(db, system, volumes);
  const discovered = storageMessages.discovered(system, { ...counts, removed: gone.length });
  const missed = gone.filter((id) => engine.sessions.usingVolume(id).length > 0);
  if (missed.length === 0) return [discovered];
  const sessions = missed.flatMap((id) => engine.sessions.usingVolume(id).map(({ name }) => name));
  return [discovered, storageMessages.volumesInUseGone(missed, [...new Set(sessions)])];
}
