import { isDeepStrictEqual } from "node:util";
import type { ServiceContext } from "@/server/services/context";
import { addConnection, updateConnection } from "@/server/services/storage/connections";
import { unsealEndpoints } from "@/server/services/storage/stored-connections";
import type { SimulatorStatus } from "@/simulator/control/client";

/** Adds the simulator's systems as an administrator would, and follows new ports and passwords. */
export async function registerSystems(context: ServiceContext, { systems }: SimulatorStatus) {
  for (const system of systems) {
    const { id, type, site, host, ports, username, password } = system;
    if (system.family !== "ds") {
      console.log(`Skipped ${id}: Lockstep cannot add a system of type ${type} yet.`);
      continue;
    }
    const endpoints = ports.map((port) => ({ host, port, username, password }));
    const known = await context.db.storageSystem.findUnique({
      where: { id },
      include: { connection: true },
    });
    const saved = known && unsealEndpoints(context.secrets, known.connection);
    if (isDeepStrictEqual(saved, endpoints)) continue;

    if (system.failed || system.locked || system.muted.length > 0) {
      console.log(`Skipped ${id}: it does not answer. Heal it, then start the demo again.`);
    } else if (known) {
      await updateConnection(context, { id: known.connectionId, endpoints });
    } else {
      const kind = type === "ds8000" ? "HMC" : "Direct";
      await addConnection(context, { kind, endpoints, location: site });
    }
  }
}
