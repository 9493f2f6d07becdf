import { systemPairKey, type Pairing, type SystemPair } from "@/server/domain/paths/pairings";
import type { PortPair } from "@/server/domain/storage";
import type { Database } from "./database";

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
  const rows = pairings.map((one) => [systemPairKey(one), one.first, one.second, one.ports]);
  await db.$executeRaw`
    INSERT OR REPLACE INTO PortPairing (systems, "first", "second", ports)
    SELECT value ->> 0, value ->> 1, value ->> 2, value -> 3
    FROM json_each(${JSON.stringify(rows)})`;
}

export async function deletePairing(db: Database, systems: SystemPair): Promise<void> {
  await db.portPairing.delete({ where: { systems: systemPairKey(systems) } });
}
