import type { VolumeFacts } from "@/server/domain/copy-sets/rules";
import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeFormat } from "@/server/domain/storage";
import type { Database } from "./database";

type Packed = [
  VolumeId,
  SystemId,
  VolumeFormat,
  size: number,
  efficient: 0 | 1,
  isProtected: 0 | 1,
];

/**
 * Those of `ids` that exist. Both ways they travel as one JSON text, which is several times
 * quicker than a parameter and a result row for each.
 */
export async function findVolumeFacts(db: Database, ids: VolumeId[]): Promise<VolumeFacts[]> {
  const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
    SELECT json_group_array(json_array(
      v.id, v.systemId, v.format, CAST(v.sizeBytes AS INTEGER), v.spaceEfficient, v.protected
    )) AS packed
    FROM json_each(${JSON.stringify(ids)}) AS wanted JOIN Volume AS v ON v.id = wanted.value`;
  return (JSON.parse(packed) as Packed[]).map(
    ([id, systemId, format, sizeBytes, spaceEfficient, isProtected]) => ({
      id,
      systemId,
      format,
      sizeBytes,
      spaceEfficient: spaceEfficient === 1,
      protected: isProtected === 1,
    }),
  );
}
