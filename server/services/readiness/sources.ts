import type { SystemId } from "@/server/domain/ids";
import type { ServerFacts } from "@/server/domain/readiness/facts";
import type { Sizes } from "@/server/domain/readiness/volumes";
import { addressText } from "@/server/domain/servers";
import { certificateWarnings } from "@/server/services/certificates/watch";
import type { Services } from "@/server/services/context";
import { describeServers } from "@/server/services/servers/status";
import { volumeSizes } from "@/server/store/volume-sizes";

/** What readiness needs that the engine does not hold. */
export interface Sources {
  server(): Promise<ServerFacts>;
  /** When each system's volumes were last stored. One that has never been listed is absent. */
  listedAt(): Promise<Map<SystemId, number>>;
  sizes(system: SystemId): Promise<Sizes>;
  /** By session ID. */
  drilledAt(): Promise<Map<string, number>>;
}

async function serverFacts(services: Services): Promise<ServerFacts> {
  const { shelf, failure } = services.backups;
  const standby = describeServers(services).servers.find(({ role }) => role === "standby");
  const [newest] = await shelf.list();
  return {
    now: Date.now(),
    certificateWarnings: (await certificateWarnings(services)).map(({ text }) => text),
    backups: { newestAt: newest?.madeAt ?? null, failure },
    standby: standby
      ? { address: addressText(standby), silent: standby.systems?.silent ?? null }
      : null,
  };
}

/** It takes a function, since readiness is itself one of the services. */
export const sourcesOf = (services: () => Services): Sources => ({
  server: () => serverFacts(services()),
  sizes: (system) => volumeSizes(services().db, system),
  async drilledAt() {
    const drills = await services().db.drill.findMany();
    return new Map(drills.map(({ sessionId, at }) => [sessionId, at.getTime()]));
  },
  async listedAt() {
    const select = { id: true, discoveredAt: true };
    const systems = await services().db.storageSystem.findMany({ select });
    return new Map(
      systems.flatMap(({ id, discoveredAt }) =>
        discoveredAt ? [[id, discoveredAt.getTime()]] : [],
      ),
    );
  },
});
