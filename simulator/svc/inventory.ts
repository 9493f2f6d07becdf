import { BLANK } from "@/simulator/data/image";
import type { Member } from "@/simulator/family";
import { hex } from "@/simulator/hex";
import { draw } from "@/simulator/random";
import { isAtLeast, type SvcEntry } from "./estate";
import type { Cluster, SvcState, Volume } from "./model";
import { lookUp } from "./names";

const SECTOR_BYTES = 512;

export const identify = ({ type, name }: SvcEntry) => `${type}:CLUSTER:${name}`.toUpperCase();

export const buildClusters = (members: Member<SvcEntry>[]): SvcState => ({
  clusters: new Map(members.map((member) => [member.system.id, buildCluster(member)])),
  relationships: new Set(),
  fullCopies: 0,
});

function buildCluster({ entry, system }: Member<SvcEntry>): Cluster {
  const { type, name, role, codeLevel, timeZone, limits } = entry;
  const cluster: Cluster = {
    ...{ system, type, name, role, codeLevel, timeZone, limits },
    id: `000002${hex(draw(0, system.id) % 16 ** 10, 10)}`,
    ioGroups: Math.max(0, ...entry.volumes.map(({ ioGroup }) => ioGroup)) + 1,
    pools: new Map(),
    volumes: new Map(),
    volumesMade: 0,
    relationships: new Map(),
    groups: new Map(),
    mappings: new Map(),
    flashGroups: new Map(),
    stopped: new Set(),
    unreachable: new Set(),
  };
  for (const { names, gib, ioGroup, thin, pool: poolName } of entry.volumes) {
    const pool = lookUp(cluster.pools, poolName) ?? { id: cluster.pools.size, name: poolName };
    cluster.pools.set(pool.id, pool);
    const bytes = Math.round((gib * 2 ** 30) / SECTOR_BYTES) * SECTOR_BYTES;
    for (const name of names) {
      addVolume(cluster, { id: cluster.volumes.size, name, bytes, ioGroup, pool, thin });
    }
  }
  return cluster;
}

export function addVolume(
  cluster: Cluster,
  facts: Pick<Volume, "id" | "name" | "bytes" | "ioGroup" | "pool" | "thin">,
) {
  cluster.volumes.set(facts.id, {
    ...facts,
    cluster,
    elementId: `${cluster.system.id.replace(":CLUSTER:", ":VOL:")}:${facts.id}`,
    uid: `60050768${cluster.id.slice(-10)}${hex(cluster.volumesMade++, 14)}`,
    image: BLANK,
    mappings: [],
  });
}

export const hasRemoteCopy = ({ codeLevel }: Cluster) => !isAtLeast(codeLevel, "8.7.1");
