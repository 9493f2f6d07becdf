import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { chunksOf, sql } from "./sql";

/** An LSS has 256 volumes at most. */
const GROUPS_AT_ONCE = 16;

/** The size of every stored volume of a system, in the order of their IDs within an LSS. */
export async function volumeSizes(db: Database, systemId: SystemId) {
  const dialect = dialectOf(db);
  const groups = await db.volume.groupBy({ by: ["groupId"], where: { systemId } });
  const sizes = new Map<VolumeId, number>();
  for await (const some of chunksOf(groups, GROUPS_AT_ONCE)) {
    const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
      SELECT ${dialect.packed(dialect.array(sql`id, CAST("sizeBytes" AS BIGINT)`))} AS packed
      FROM "Volume" WHERE "systemId" = ${systemId}
        AND "groupId" IN ${dialect.listOf(some.map(({ groupId }) => groupId))}`;
    const rows = JSON.parse(packed) as [VolumeId, number][];
    for (const [id, size] of rows.sort(([one], [other]) => (one < other ? -1 : 1)))
      sizes.set(id, size);
  }
  return sizes;
}
