import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeInfo } from "@/server/domain/storage";
import type { Database } from "./database";
import { chunksOf, listOf, raw } from "./sql";

export const STORED_FACTS = [
  "name",
  "uid",
  "groupId",
  "groupName",
  "format",
  "sizeBytes",
  "spaceEfficient",
] as const;

/**
 * Makes the stored volumes of `system` match what its array listed, and writes only the rows that
 * differ. A volume keeps its protection, but one with a new UID is another volume: the old is gone.
 * If it is interrupted, the next discovery finishes it.
 */
export async function storeInventory(db: Database, system: SystemId, volumes: VolumeInfo[]) {
  const before = await storedVolumes(db, system);
  let written = 0;
  for await (const chunk of chunksOf(volumes)) written += await upsert(db, system, chunk);

  const listed = new Map(volumes.map(({ id, uid }) => [id, uid]));
  const gone = before.filter(({ id, uid }) => listed.get(id) !== uid);
  for await (const chunk of chunksOf(gone)) {
    const unlisted = chunk.map(({ id }) => id).filter((id) => !listed.has(id));
    await db.$executeRaw`DELETE FROM Volume WHERE id IN ${listOf(unlisted)}`;
  }
  await db.storageSystem.update({ where: { id: system }, data: { discoveredAt: new Date() } });
  const added = listed.size - (before.length - gone.length);
  return { total: listed.size, added, changed: Math.max(0, written - added), gone };
}

async function storedVolumes(db: Database, system: SystemId) {
  const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
    SELECT json_group_array(json_array(id, uid)) AS packed FROM Volume WHERE systemId = ${system}`;
  return (JSON.parse(packed) as [VolumeId, string | null][]).map(([id, uid]) => ({ id, uid }));
}

const FACTS = raw(STORED_FACTS.join(", "));
const GIVEN = raw(STORED_FACTS.map((_, at) => `value ->> ${at + 1}`).join(", "));
const NEW_FACTS = raw(STORED_FACTS.map((fact) => `excluded.${fact}`).join(", "));

function upsert(db: Database, system: SystemId, volumes: VolumeInfo[]) {
  const rows = volumes.map((volume) => [volume.id, ...STORED_FACTS.map((fact) => volume[fact])]);
  // Without a WHERE, SQLite would read ON CONFLICT as a join's ON.
  return db.$executeRaw`
    INSERT INTO Volume (systemId, id, ${FACTS})
    SELECT ${system}, value ->> 0, ${GIVEN} FROM json_each(${JSON.stringify(rows)}) WHERE true
    ON CONFLICT (id) DO UPDATE
    SET (${FACTS}) = (${NEW_FACTS}), protected = protected AND uid IS excluded.uid
    WHERE (${FACTS}) IS NOT (${NEW_FACTS})`;
}
