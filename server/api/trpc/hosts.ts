import { addHost, removeAssociation, removeHost, updateHost } from "@/server/services/hosts/change";
import * as inputs from "@/server/services/hosts/inputs";
import { listHosts } from "@/server/services/hosts/list";
import { testSettings } from "@/server/services/hosts/test-settings";
import * as zos from "@/server/services/hosts/zos-storage";
import { procedure, router } from "./base";

const { view, administer } = procedure;

export const hostsRouter = router({
  list: view
    .input(inputs.listHostsInput.prefault({}))
    .query(({ ctx, input }) => listHosts(ctx, input)),
  add: administer.input(inputs.addHostInput).mutation(({ ctx, input }) => addHost(ctx, input)),
  update: administer
    .input(inputs.updateHostInput)
    .mutation(({ ctx, input }) => updateHost(ctx, input)),
  remove: administer
    .input(inputs.removeHostInput)
    .mutation(({ ctx, input }) => removeHost(ctx, input)),
  /** It changes nothing. Without an ID, it tries a host that has not been added. */
  test: administer
    .input(inputs.testHostInput)
    .mutation(({ ctx, input }) => testSettings(ctx, input)),
  removeAssociation: administer
    .input(inputs.associationInput)
    .mutation(({ ctx, input }) => removeAssociation(ctx, input)),

  /** The systems that z/OS hosts have volumes on. */
  storage: {
    list: view.query(({ ctx }) => zos.listZosStorage(ctx)),
    volumes: view
      .input(inputs.reportedVolumesInput)
      .query(({ ctx, input }) => zos.listReportedVolumes(ctx, input)),
    add: administer
      .input(inputs.systemInput)
      .mutation(({ ctx, input }) => zos.addZosConnection(ctx, input)),
    remove: administer
      .input(inputs.systemInput)
      .mutation(({ ctx, input }) => zos.removeZosConnection(ctx, input)),
  },
});
