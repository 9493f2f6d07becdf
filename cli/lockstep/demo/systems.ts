import { isDeepStrictEqual } from "node:util";
import type { ServiceContext } from "@/server/services/context";
import { addConnection, updateConnection } from "@/server/services/storage/connections";
import { givenOf, unsealSettings } from "@/server/services/storage/stored-connections";
import type { SimulatorStatus } from "@/simulator/control/client";

/** Adds the simulator's systems as an administrator would, and follows new ports and passwords. */
export async function registerSystems(context: ServiceContext, { systems }: SimulatorStatus) {
  for (const system of systems) {
    const { id, family, type, site, host, ports, username, password, fingerprint } = system;
    const endpoints = givenOf(family, ports).map((port) => ({ host, port, username, password }));
    const known = await context.db.storageSystem.findUnique({
      where: { id },
      include: { connection: true },
    });
    const saved = known && unsealSettings(context.secrets, known.connection);
    if (saved && isDeepStrictEqual(givenOf(family, saved.endpoints), endpoints)) continue;

    if (system.failed || system.locked || system.muted.length > 0) {
      console.log(`Skipped ${id}: it does not answer. Heal it, then start the demo again.`);
    } else if (known) {
      await updateConnection(context, { id: known.connectionId, endpoints, fingerprint });
    } else {
      const kind = type === "ds8000" ? "HMC" : "Direct";
      await addConnection(context, { family, kind, endpoints, fingerprint, location: site });
    }
  }
}
