import { action, batchesOf, listing, pages } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import { text, toggle } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { CYLINDER_BYTES } from "@/server/domain/storage";
import { deviceTypesOf, devtypeFlag } from "./common";

const VOLUMES: Operand = {
  name: "volume_id",
  help: "A volume: DS8000:2107.AAA11:VOL:1000.",
  many: true,
};

const GIB = 1024 ** 3;

export const volumeCommands = {
  chvol: action({
    summary: "Protect volumes from being added to a session, or stop protecting them.",
    notes: "A volume that is in a session cannot be changed.",
    needs: "administer",
    asks: true,
    flags: { protected: toggle("Protect them."), unprotected: toggle("Stop protecting them.") },
    exclusive: [["protected", "unprotected"]],
    operand: VOLUMES,
    async run({ api, flags, arg, args, confirm, shell }) {
      if (!flags.protected && !flags.unprotected) {
        throw new Failure("syntax", csmcliMessages.missing("chvol", "-protected or -unprotected"));
      }
      const volumes = args.length > 1 ? `${args.length} volumes` : `volume ${arg}`;
      await confirm(`${flags.protected ? "Protect" : "Stop protecting"} ${volumes}?`);
      for (const ids of batchesOf(args)) {
        const change = { ids, protected: flags.protected ?? false };
        await shell.say((await api.storage.volumes.setProtection.mutate(change)).messages);
      }
    },
  }),

  lsvol: listing({
    summary: "List volumes.",
    flags: {
      devtype: devtypeFlag("Only those of systems of this type."),
      dev: text("id", "Only those of this storage system."),
      protected: toggle("Only protected ones."),
      unprotected: toggle("Only unprotected ones."),
    },
    exclusive: [["protected", "unprotected"]],
    operand: { ...VOLUMES, optional: true },
    rows({ api, flags, args, shell }) {
      const filters = {
        system: flags.dev,
        deviceTypes: flags.devtype && deviceTypesOf(flags.devtype),
        protected: flags.protected ?? (flags.unprotected && false),
      };
      const { query } = api.storage.volumes.list;
      async function* named() {
        for (const ids of batchesOf(args)) {
          const known = new Set((await query({ ids, limit: ids.length })).rows.map(({ id }) => id));
          const missing = ids.filter((id) => !known.has(id.toUpperCase()));
          await shell.say(missing.map((id) => csmcliMessages.notFound("volume", id)));
          yield (await query({ ...filters, ids, limit: ids.length })).rows;
        }
      }
      if (filters.deviceTypes?.length === 0) return Promise.resolve([]);
      return args.length > 0 ? named() : pages((paging) => query({ ...filters, ...paging }));
    },
    columns: {
      Name: (volume) => volume.name,
      ID: (volume) => volume.id,
      Device: (volume) => volume.systemId.replace(/.*:(\d+)\./, "$1-"),
      Manufacturer: () => "IBM",
      Type: (volume) => volume.format,
      Protected: (volume) => volume.protected,
      "Space Efficient": (volume) => volume.spaceEfficient,
      Format: (volume) => volume.format,
      "LSS/IO Group/Pool": (volume) => volume.groupId,
      Size: ({ format, sizeBytes }) =>
        format === "CKD" ? Math.round(sizeBytes / CYLINDER_BYTES) : (sizeBytes / GIB).toFixed(3),
      "Size Unit": (volume) => (volume.format === "CKD" ? "Cylinders" : "GB"),
      "Is Z Attached": () => false,
      Locked: () => false,
    },
    short: ["Name", "ID", "Device", "Manufacturer", "Type", "Protected", "Space Efficient"],
  }),
};
