import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeInfo } from "@/server/domain/storage";
import type { Database } from "./database";
import { chunksOf, listOf } from "./sql";

/**
 * Makes the stored volumes of `system` match what its array listed. It writes only the rows that
 * differ, and leaves protection as it is. If it is interrupted, the next discovery finishes it.
 */
export async function storeInventory(db: Database, system: SystemId, volumes: VolumeInfo[]) {
  const before = await storedIds(db, system);
  let written = 0;
  for await (const chunk of chunksOf(volumes)) written += await upsert(db, system, chunk);

  const listed = new Set(volumes.map(({ id }) => id));
  const gone = before.filter((id) => !listed.has(id));
  for await (const chunk of chunksOf(gone)) {
    await db.$executeRaw`DELETE FROM Volume WHERE id IN ${listOf(chunk)}`;
  }
  await db.storageSystem.update({ where: { id: system }, data: { discoveredAt: new Date() } });
  const added = listed.size - (before.length - gone.length);
  return { total: listed.size, added, changed: Math.max(0, written - added), gone };
}

async function storedIds(db: Database, system: SystemId): Promise<VolumeId[]> {
  const [row] = await db.$queryRaw<{ ids: string | null }[]>`
    SELECT group_concat(id, char(10)) AS ids FROM Volume WHERE systemId = ${system}`;
  return row?.ids?.split("\n") ?? [];
}

function upsert(db: Database, system: SystemId, volumes: VolumeInfo[]) {
  const rows = volumes.map((v) => [
    v.id,
    v.name,
    v.groupId,
    v.format,
    v.sizeBytes,
    v.spaceEfficient,
  ]);
  // Without a WHERE, SQLite would read ON CONFLICT as a join's ON.
  return db.$executeRaw`
    INSERT INTO Volume (systemId, id, name, groupId, format, sizeBytes, spaceEfficient)
    SELECT ${system}, value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4, value ->> 5
    FROM json_each(${JSON.stringify(rows)}) WHERE true
    ON CONFLICT (id) DO UPDATE
    SET (name, groupId, format, sizeBytes, spaceEfficient) =
      (excluded.name, excluded.groupId, excluded.format, excluded.sizeBytes, excluded.spaceEfficient)
    WHERE (name, groupId, format, sizeBytes, spaceEfficient) <>
      (excluded.name, excluded.groupId, excluded.format, excluded.sizeBytes, excluded.spaceEfficient)`;
}
