import type { VolumeFacts } from "@/server/domain/copy-sets/setting";
import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeFormat } from "@/server/domain/storage";
import type { NamedVolume, VolumeReference } from "@/server/domain/volume-references";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { chunksOf, sql, type Sql } from "./sql";

type Flag = 0 | 1 | boolean;
type Naming = [name: string, uid: string | null, groupId: string, groupName: string | null];
type Packed = [VolumeId, SystemId, VolumeFormat, number, Flag, Flag, Naming | null];

type Facts = Map<VolumeId, VolumeFacts>;

/** Those of `references` that exist. `pause` comes before each statement. */
export async function findVolumeFacts(
  db: Database,
  references: VolumeReference[],
  pause?: () => Promise<void>,
) {
  const { columnOf, listOf } = dialectOf(db);
  const volumes: Facts = new Map();
  for await (const chunk of chunksOf(references)) {
    await pause?.();
    const ids = chunk.filter((reference) => typeof reference === "string");
    const byId = sql`${columnOf(ids)} CROSS JOIN "Volume" WHERE "Volume".id = value`;
    if (ids.length > 0) await load(db, byId, volumes);
    for (const [system, names] of bySystem(chunk.filter((one) => typeof one !== "string"))) {
      await load(
        db,
        sql`"Volume" WHERE "systemId" = ${system} AND name IN ${listOf(names)}`,
        volumes,
      );
    }
  }
  return volumes;
}

/** Every volume of `systems`, which should be ones whose volumes go by name: those have few. */
export async function factsOfSystems(db: Database, systems: Iterable<SystemId>) {
  const volumes: Facts = new Map();
  for await (const some of chunksOf([...systems], 1)) {
    await load(db, sql`"Volume" WHERE "systemId" IN ${dialectOf(db).listOf(some)}`, volumes);
  }
  return volumes;
}

function bySystem(volumes: NamedVolume[]) {
  const names = new Map<SystemId, string[]>(volumes.map(({ system }) => [system, []]));
  for (const { system, name } of volumes) names.get(system)?.push(name);
  return names;
}

/** They come back as one JSON text, since result rows cost far more. */
async function load(db: Database, source: Sql, volumes: Facts) {
  const dialect = dialectOf(db);
  const naming = dialect.array(sql`name, uid, "groupId", "groupName"`);
  const cells = dialect.array(sql`
    "Volume".id, "systemId", format, CAST("sizeBytes" AS BIGINT), "spaceEfficient", protected,
    CASE WHEN "groupId" NOT LIKE '%:LSS:%' THEN ${naming} END`);
  const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
    SELECT ${dialect.packed(cells)} AS packed FROM ${source}`;
  for (const row of JSON.parse(packed) as Packed[]) {
    const [id, systemId, format, sizeBytes, spaceEfficient, isProtected, naming] = row;
    const facts: VolumeFacts = {
      id,
      systemId,
      format,
      sizeBytes,
      spaceEfficient: Boolean(spaceEfficient),
      protected: Boolean(isProtected),
    };
    if (naming) [facts.name, facts.uid, facts.groupId, facts.groupName] = naming;
    volumes.set(id, facts);
  }
}
