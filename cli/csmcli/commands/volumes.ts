import { action, batchesOf, listing, pages } from "@/cli/csmcli/command";
import type { Api } from "@/cli/csmcli/connection";
import { missing } from "@/cli/csmcli/failure";
import { text, toggle } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import type { Outputs } from "@/server/api/trpc/router";
import { lssOf, numberOf } from "@/server/domain/ids";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { CYLINDER_BYTES } from "@/server/domain/storage";
import { goesByName, parseVolume, withName } from "@/server/domain/volume-references";
import { deviceTypesOf, devtypeFlag, isOfDevtype, notFound, VOLUME_BY_NAME } from "./common";
import { allSystems } from "./systems";
import { zosOnly } from "./zos-connections";

const VOLUMES: Operand = {
  name: "volume_id",
  help: `A volume: DS8000:2107.AAA11:VOL:1000. ${VOLUME_BY_NAME}`,
  many: true,
};

const SIZES = {
  CKD: { unit: "Cylinders", of: (bytes: number) => Math.round(bytes / CYLINDER_BYTES) },
  FB: { unit: "GB", of: (bytes: number) => (bytes / 1024 ** 3).toFixed(3) },
};

type Discovered = Outputs["storage"]["volumes"]["list"]["rows"][number];
type Volume = Pick<Discovered, "id" | "systemId"> & Partial<Discovered>;

/** A host tells no more of a volume than its ID. */
async function* reportedVolumes(api: Api, systemId: string): AsyncIterable<Volume[]> {
  const { query } = api.hosts.storage.volumes;
  for await (const ids of pages((paging) => query({ id: systemId, ...paging }))) {
    yield ids.map((id) => ({ id, systemId, groupId: lssOf(id), zosAttached: true }));
  }
}

/** Each batch is fetched only when the last has been printed. */
async function* scanned(
  api: Api,
  filters: Parameters<Api["storage"]["volumes"]["scan"]["query"]>[0],
) {
  for (let after: string | null = ""; after !== null;) {
    const batch: Outputs["storage"]["volumes"]["scan"] = await api.storage.volumes.scan.query({
      ...filters,
      after,
    });
    after = batch.next;
    yield batch.rows;
  }
}

/** With both its ID and its name, so that whoever is asked sees which volume it is. */
async function described(api: Api, given: string) {
  const [volume] = parseVolume(given)
    ? (await api.storage.volumes.list.query({ ids: [given] })).rows
    : [];
  return `volume ${volume ? withName(volume.id, volume.name) : given}`;
}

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
        throw missing("chvol", "-protected or -unprotected");
      }
      const volumes = args.length > 1 ? `${args.length} volumes` : await described(api, arg);
      await confirm(`${flags.protected ? "Protect" : "Stop protecting"} ${volumes}?`);
      for (const ids of batchesOf(args)) {
        const change = { ids, protected: flags.protected ?? false };
        await shell.say((await api.storage.volumes.setProtection.mutate(change)).messages);
      }
    },
  }),

  lspool: listing({
    summary: "List the pools of XIV systems that have volumes.",
    flags: {
      dev: text("id", "Only those of this storage system."),
      devicename: text("name", "Only those of the system with this name."),
    },
    exclusive: [["dev", "devicename"]],
    async *rows({ api, flags: { dev, devicename } }) {
      const systems =
        dev === undefined ? allSystems(api) : api.storage.systems.get.query({ id: dev });
      const chosen = [await systems]
        .flat()
        .filter(({ family, name }) => family === "xiv" && name === (devicename ?? name));
      const asked = dev ?? devicename;
      if (asked !== undefined && chosen.length === 0) throw notFound("XIV system", asked);
      for (const system of chosen) {
        const pools = await api.storage.containers.list.query({ system: system.id });
        yield pools.map((pool) => ({ system, pool }));
      }
    },
    columns: {
      "Device Name": ({ system }) => system.name,
      "Device ID": ({ system }) => system.id,
      "Pool Name": ({ pool }) => pool.name,
      "Pool ID": ({ pool }) => pool.id,
    },
  }),

  lsvol: listing({
    summary: "List volumes.",
    notes: "Those of a system that has only a z/OS connection are listed with -dev, by ID alone.",
    flags: {
      devtype: devtypeFlag("Only those of systems of this type."),
      dev: text("id", "Only those of this storage system."),
      protected: toggle("Only protected ones."),
      unprotected: toggle("Only unprotected ones."),
    },
    exclusive: [["protected", "unprotected"]],
    operand: { ...VOLUMES, optional: true },
    async *rows({ api, flags, args, shell }): AsyncIterable<Volume[]> {
      const filters = {
        system: flags.dev,
        deviceTypes: flags.devtype && deviceTypesOf(flags.devtype),
        protected: flags.protected ?? (flags.unprotected && false),
      };
      const { query } = api.storage.volumes.list;
      async function* named() {
        for (const ids of batchesOf(args)) {
          const { rows, unknown } = await query({ ...filters, ids, limit: ids.length });
          await shell.say(unknown.map((id) => csmcliMessages.notFound("volume", id)));
          yield rows;
        }
      }
      const reported = flags.dev === undefined ? undefined : await zosOnly(api, flags.dev);
      if (args.length > 0) yield* named();
      else if (!reported) yield* scanned(api, filters);
      else if (!flags.protected && isOfDevtype(reported.deviceType, flags.devtype)) {
        yield* reportedVolumes(api, reported.id);
      }
    },
    columns: {
      Name: (volume) => volume.name,
      ID: (volume) => volume.id,
      Device: (volume) =>
        goesByName(volume.id)
          ? numberOf(volume.systemId)
          : numberOf(volume.systemId).replace(".", "-"),
      Manufacturer: () => "IBM",
      Type: (volume) => volume.format,
      Protected: (volume) => volume.protected,
      "Space Efficient": (volume) => volume.spaceEfficient,
      Format: (volume) => volume.format,
      "LSS/IO Group/Pool": (volume) => volume.groupId,
      Size: ({ format, sizeBytes }) => (format && sizeBytes ? SIZES[format].of(sizeBytes) : null),
      "Size Unit": ({ format }) => format && SIZES[format].unit,
      "Is Z Attached": (volume) => volume.zosAttached,
      Locked: (volume) => volume.locked,
    },
    short: ["Name", "ID", "Device", "Manufacturer", "Type", "Protected", "Space Efficient"],
  }),
};
