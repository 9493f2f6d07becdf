import * as connections from "@/server/services/storage/connections";
import * as identity from "@/server/services/storage/identity";
import { beginRediscovery, rediscover } from "@/server/services/storage/rediscovery";
import * as systems from "@/server/services/storage/systems";
import * as volumes from "@/server/services/storage/volumes";
import { procedure, router } from "./base";

const { view, administer } = procedure;

export const storageRouter = router({
  /** Each system in `systems.list` carries its connection. */
  connections: {
    /** These two change nothing, and are mutations because they call out, which no page may cache. */
    identify: administer
      .input(identity.identifyInput)
      .mutation(({ ctx, input }) => identity.identify(ctx, input)),
    changedIdentity: administer
      .input(connections.connectionInput)
      .mutation(({ ctx, input }) => identity.changedIdentity(ctx, input)),
    add: administer
      .input(connections.addConnectionInput)
      .mutation(({ ctx, input }) => connections.addConnection(ctx, input)),
    update: administer
      .input(connections.updateConnectionInput)
      .mutation(({ ctx, input }) => connections.updateConnection(ctx, input)),
    remove: administer
      .input(connections.connectionInput)
      .mutation(({ ctx, input }) => connections.removeConnection(ctx, input)),
  },

  systems: {
    list: view
      .input(systems.listSystemsInput.prefault({}))
      .query(({ ctx, input }) => systems.listSystems(ctx, input)),
    get: view.input(systems.systemInput).query(({ ctx, input }) => systems.getSystem(ctx, input)),
    beginRediscovery: administer
      .input(systems.systemInput)
      .mutation(({ ctx, input }) => beginRediscovery(ctx, input)),
    rediscover: administer
      .input(systems.systemInput)
      .mutation(({ ctx, input }) => rediscover(ctx, input)),
    setLocation: administer
      .input(systems.setLocationInput)
      .mutation(({ ctx, input }) => systems.setLocation(ctx, input)),
  },

  locations: {
    list: view.query(({ ctx }) => systems.listLocations(ctx)),
  },

  lss: {
    list: view
      .input(volumes.listLssInput)
      .query(({ ctx, input }) => volumes.listContainers(ctx, input)),
  },

  /** LSSs, I/O groups or pools, as the system has them. */
  containers: {
    list: view
      .input(volumes.listContainersInput)
      .query(({ ctx, input }) => volumes.listContainers(ctx, input)),
  },

  volumes: {
    list: view
      .input(volumes.listVolumesInput.prefault({}))
      .query(({ ctx, input }) => volumes.listVolumes(ctx, input)),
    scan: view
      .input(volumes.scanVolumesInput.prefault({}))
      .query(({ ctx, input }) => volumes.scanVolumes(ctx, input)),
    setProtection: administer
      .input(volumes.setProtectionInput)
      .mutation(({ ctx, input }) => volumes.setProtection(ctx, input)),
  },
});
