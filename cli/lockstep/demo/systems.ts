import type { ServiceContext } from "@/server/services/context";
import { addConnection, updateConnection } from "@/server/services/storage/connections";
import { addressesOf } from "@/server/services/storage/stored-connections";
import type { SimulatorStatus } from "@/simulator/control/client";

/** Adds the simulator's systems as an administrator would, and follows those that have moved. */
export async function registerSystems(context: ServiceContext, { systems }: SimulatorStatus) {
  for (const { id, type, site, host, port, port2, username, password, failed, muted } of systems) {
    if (failed || muted.length > 0) continue;
    const endpoints = [port, port2].map((each) => ({ host, port: each, username, password }));
    const known = await context.db.storageSystem.findUnique({
      where: { id },
      include: { connection: true },
    });
    if (!known) {
      const kind = type === "ds8000" ? "HMC" : "Direct";
      await addConnection(context, { kind, endpoints, location: site });
    } else if (addressesOf(known.connection)[0]?.port !== port) {
      await updateConnection(context, { id: known.connectionId, endpoints });
    }
  }
}
