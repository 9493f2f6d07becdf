import type { VolumeFacts } from "@/server/domain/copy-sets/rules";
import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { VolumeFormat } from "@/server/domain/storage";
import type { Database } from "./database";
import { chunksOf } from "./sql";

type Flag = 0 | 1;
type Packed = [VolumeId, SystemId, VolumeFormat, number, Flag, Flag];

/** Those of `ids` that exist. They come back as one JSON text, since result rows cost far more. */
export async function findVolumeFacts(db: Database, ids: VolumeId[]) {
  const volumes = new Map<VolumeId, VolumeFacts>();
  for await (const chunk of chunksOf(ids)) {
    const [{ packed }] = await db.$queryRaw<[{ packed: string }]>`
      SELECT json_group_array(json_array(
        Volume.id, systemId, format, CAST(sizeBytes AS INTEGER), spaceEfficient, protected
      )) AS packed
      FROM json_each(${JSON.stringify(chunk)}) CROSS JOIN Volume ON Volume.id = value`;
    for (const row of JSON.parse(packed) as Packed[]) {
      const [id, systemId, format, sizeBytes, spaceEfficient, isProtected] = row;
      volumes.set(id, {
        id,
        systemId,
        format,
        sizeBytes,
        spaceEfficient: spaceEfficient === 1,
        protected: isProtected === 1,
      });
    }
  }
  return volumes;
}
