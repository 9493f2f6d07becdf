import { systemPairKey, type Pairing, type SystemPair } from "@/server/domain/paths/pairings";
import type { PortPair } from "@/server/domain/storage";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { lastOfEach } from "./sql";

export async function loadPairings(db: Database): Promise<Pairing[]> {
  const rows = await db.portPairing.findMany({ orderBy: [{ first: "asc" }, { second: "asc" }] });
  return rows.map(({ first, second, ports }) => ({
    first,
    second,
    ports: JSON.parse(ports) as PortPair[],
  }));
}

/** One statement, so all are saved or none. Each replaces any other of the same two systems. */
export async function savePairings(db: Database, pairings: Pairing[]): Promise<void> {
  const rows = lastOfEach(pairings, systemPairKey).map((one) => [
    systemPairKey(one),
    one.first,
    one.second,
    one.ports,
  ]);
  await db.$executeRaw`
    INSERT INTO "PortPairing" (systems, "first", "second", ports)
    SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 3
    FROM ${dialectOf(db).tableOf(rows)} WHERE true
    ON CONFLICT (systems) DO UPDATE
    SET "first" = excluded."first", "second" = excluded."second", ports = excluded.ports`;
}

export async function deletePairing(db: Database, systems: SystemPair): Promise<void> {
  await db.portPairing.delete({ where: { systems: systemPairKey(systems) } });
}
