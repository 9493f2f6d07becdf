import type { SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import type { SystemInfo } from "@/server/domain/storage";
import type { Transaction } from "@/server/store/database";
import { nameOf } from "./stored-connections";

export const idsOf = (systems: { id: SystemId }[]) => systems.map(({ id }) => id);

export async function storeSystems(
  db: Transaction,
  connectionId: string,
  systems: SystemInfo[],
  location?: string,
) {
  const taken = await db.storageSystem.findFirst({
    where: { id: { in: idsOf(systems) }, connectionId: { not: connectionId } },
    include: { connection: true },
  });
  if (taken) throw storageMessages.alreadyAdded(taken.id, nameOf(taken.connection));
  for (const { id, deviceType, name, nativeId, wwnn, traits } of systems) {
    const facts = { deviceType, name, nativeId, wwnn, traits: traits && JSON.stringify(traits) };
    await db.storageSystem.upsert({
      where: { id },
      create: { id, connectionId, location, ...facts },
      update: facts,
    });
  }
}

export const lacksOf = (systems: SystemInfo[]) =>
  systems.flatMap(({ id, traits }) =>
    traits?.mirrors === false ? [storageMessages.noMirroring(id, traits.codeLevel)] : [],
  );
