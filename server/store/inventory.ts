import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeInfo } from "@/server/domain/storage";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { chunksOf, lastOfEach, raw, sql } from "./sql";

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
    await db.$executeRaw`DELETE FROM "Volume" WHERE id IN ${dialectOf(db).listOf(unlisted)}`;
  }
  await db.storageSystem.update({ where: { id: system }, data: { discoveredAt: new Date() } });
  const added = listed.size - (before.length - gone.length);
  return { total: listed.size, added, changed: Math.max(0, written - added), gone };
}

async function storedVolumes(db: Database, system: SystemId) {
  const dialect = dialectOf(db);
  const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
    SELECT ${dialect.packed(dialect.array(sql`id, uid`))} AS packed
    FROM "Volume" WHERE "systemId" = ${system}`;
  return (JSON.parse(packed) as [VolumeId, string | null][]).map(([id, uid]) => ({ id, uid }));
}

const TYPES: Record<string, string> = { sizeBytes: "FLOAT", spaceEfficient: "BOOLEAN" };

const eachFact = (text: (fact: string, at: number) => string) =>
  raw(STORED_FACTS.map(text).join(", "));

const FACTS = eachFact((fact) => `"${fact}"`);
const GIVEN = eachFact((fact, at) => `CAST(value ->> ${at + 1} AS ${TYPES[fact] ?? "TEXT"})`);
const OLD_FACTS = eachFact((fact) => `"Volume"."${fact}"`);
const NEW_FACTS = eachFact((fact) => `excluded."${fact}"`);

function upsert(db: Database, system: SystemId, volumes: VolumeInfo[]) {
  const rows = lastOfEach(volumes, ({ id }) => id).map((volume) => [
    volume.id,
    ...STORED_FACTS.map((fact) => volume[fact]),
  ]);
  // Without a WHERE, SQLite would read ON CONFLICT as a join's ON.
  return db.$executeRaw`
    INSERT INTO "Volume" ("systemId", id, ${FACTS})
    SELECT ${system}, value ->> 0, ${GIVEN} FROM ${dialectOf(db).tableOf(rows)} WHERE true
    ON CONFLICT (id) DO UPDATE
    SET (${FACTS}) = (${NEW_FACTS}),
      protected = "Volume".protected AND "Volume".uid IS NOT DISTINCT FROM excluded.uid
    WHERE (${OLD_FACTS}) IS DISTINCT FROM (${NEW_FACTS})`;
}
