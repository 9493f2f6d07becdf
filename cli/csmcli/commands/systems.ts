import { action, allRows, listing, properties } from "@/cli/csmcli/command";
import type { Api } from "@/cli/csmcli/connection";
import { Failure } from "@/cli/csmcli/failure";
import { required, text, toggle } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import type { Outputs } from "@/server/api/trpc/router";
import { parseSystemId } from "@/server/domain/ids";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { deviceTypeText, devtypeFlag, isOfDevtype, notFound } from "./common";
import { zosConnections, type ZosConnection } from "./zos-connections";

type System = Outputs["storage"]["systems"]["get"];
export type ArrayConnection = System["connection"];

export const SYSTEM: Operand = {
  name: "id",
  help: "A storage system: DS8000:BOX:2107.AAA11, SVC:CLUSTER:NORTH or XIV:BOX:7800001.",
};
export const CONSOLE: Operand = {
  name: "id",
  help: "A management console: HMC:192.0.2.10, or HMC:192.0.2.10:1751 where several share an address.",
};

const STATE_WORDS = { connected: "Connected", disconnected: "Disconnected", untried: "Unknown" };

export const allSystems = (api: Api) => allRows((paging) => api.storage.systems.list.query(paging));

/** Says how the other management server hears some systems. Without one, there is nothing to say. */
async function remoteStates(api: Api) {
  const other = (await api.servers.status.query()).servers.find(({ isThis }) => !isThis);
  return (systems: Pick<System, "id">[]) => {
    if (!other) return null;
    if (!other.systems) return STATE_WORDS.untried;
    const { silent } = other.systems;
    return STATE_WORDS[
      systems.some(({ id }) => silent.includes(id)) ? "disconnected" : "connected"
    ];
  };
}

const joined = ({ endpoints }: ArrayConnection, fact: "host" | "port" | "username") =>
  endpoints.map((endpoint) => endpoint[fact] ?? "-").join(";");

const statesOf = ({ endpoints }: ArrayConnection) =>
  endpoints.map(({ state }) => STATE_WORDS[state]).join(";");

/** A pair of consoles answers to its whole name, and to either address, with or without its port. */
const isConsole = ({ kind, name, endpoints }: ArrayConnection, id: string) =>
  kind === "HMC" &&
  [name, ...endpoints.flatMap(({ host, port }) => [`HMC:${host}`, `HMC:${host}:${port}`])].some(
    (known) => known.toLowerCase() === id.toLowerCase(),
  );

function consolesOf(systems: System[]) {
  const connections = new Map(systems.map(({ connection }) => [connection.id, connection]));
  return [...connections.values()]
    .filter(({ kind }) => kind === "HMC")
    .map((connection) => {
      const attached = systems.filter((system) => system.connection.id === connection.id);
      const locations = new Set(attached.flatMap(({ location }) => location ?? []));
      return { ...connection, attached, location: [...locations].join(";") || "None" };
    });
}

export async function findConsole(api: Api, id: string) {
  const [found, another] = consolesOf(await allSystems(api)).filter((one) => isConsole(one, id));
  if (!found) throw notFound("management console", id);
  if (another) throw ambiguous(id, `${id}:PORT`);
  return found;
}

export const ambiguous = (address: string, example: string) =>
  new Failure("application", csmcliMessages.ambiguousAddress(address, example));

/** A system with an HMC or direct connection, a z/OS connection, or both. */
type Device = Pick<System, "id" | "deviceType"> &
  Partial<System> & { zos?: ZosConnection; remote?: string | null };

async function allDevices(api: Api): Promise<Device[]> {
  const direct = await allSystems(api);
  const [reported, remoteOf] = [await zosConnections(api), await remoteStates(api)];
  return [
    ...direct.map((system) => ({
      ...system,
      zos: reported.find(({ id }) => id === system.id),
      remote: remoteOf([system]),
    })),
    ...reported.filter(({ otherConnection }) => !otherConnection).map(zosDevice),
  ];
}

/** For one that is not among `devices`, the server says whether its ID is unknown or malformed. */
const findDevice = async (api: Api, devices: Device[], given: string): Promise<Device> =>
  devices.find(({ id }) => id === parseSystemId(given)) ??
  (await api.storage.systems.get.query({ id: given }));

const zosDevice = (zos: ZosConnection) => ({ id: zos.id, deviceType: zos.deviceType, zos });

const zosState = ({ zos }: Device) =>
  zos && STATE_WORDS[zos.isHeard ? "connected" : "disconnected"];

const ifKind =
  (kind: ArrayConnection["kind"], cell: (connection: ArrayConnection) => string) =>
  ({ connection }: Device) =>
    connection?.kind === kind ? cell(connection) : null;

const remoteIfKind = (kind: ArrayConnection["kind"]) => (device: Device) =>
  device.connection?.kind === kind ? device.remote : null;

const none = () => null;
const heading = () => "-----";

const DEVICE_PROPERTIES = {
  "Device ID": (system: Device) => system.id,
  "Device Name": (system: Device) => system.name,
  "Device Type": (system: Device) => deviceTypeText(system.deviceType),
  Manufacturer: () => "IBM",
  Location: (system: Device) => system.location ?? "None",
  "Direct Connect Information": heading,
  "Device IP Address": ifKind("Direct", (direct) => joined(direct, "host")),
  "User Name": ifKind("Direct", (direct) => joined(direct, "username")),
  Port: ifKind("Direct", (direct) => joined(direct, "port")),
  "Local Server Connection": ifKind("Direct", statesOf),
  "Remote Server Connection": remoteIfKind("Direct"),
  "Management Console Information": heading,
  "Management Console Local Server Connection": ifKind("HMC", statesOf),
  "Management Console Remote Server Connection": remoteIfKind("HMC"),
  "Management Console IDs": ifKind("HMC", ({ name }) => name),
  "z/OS Connection Information": heading,
  "z/OS Local Server Connection": zosState,
  "z/OS Remote Server Connection": none,
};

export const systemCommands = {
  chlocation: action({
    summary: "Say where storage systems are.",
    needs: "administer",
    flags: { location: required(text("location", "Up to 32 characters.")) },
    operand: { ...SYSTEM, many: true },
    async run({ api, flags: { location }, each, shell }) {
      await each(async (id) => {
        const { messages } = await api.storage.systems.setLocation.mutate({ ids: [id], location });
        await shell.say(messages);
      });
    },
  }),

  lsdevice: listing({
    summary: "List storage systems.",
    flags: {
      devtype: devtypeFlag("Only systems of this type."),
      mcid: text("id", "Only systems behind this management console."),
    },
    operand: { ...SYSTEM, many: true, optional: true },
    async rows({ api, flags: { devtype, mcid }, args, each }) {
      const all = await allDevices(api);
      const systems = args.length > 0 ? await each((id) => findDevice(api, all, id)) : all;
      return systems.filter(
        ({ deviceType, connection }) =>
          isOfDevtype(deviceType, devtype) &&
          (mcid === undefined || (connection && isConsole(connection, mcid))),
      );
    },
    columns: {
      "Device ID": (system) => system.id,
      "Connection Type": ({ connection, zos }) =>
        [connection?.kind, zos && "ZOS"].filter(Boolean).join(";"),
      "Device Type": (system) => deviceTypeText(system.deviceType),
      "Device IP Address": ({ connection }) => connection && joined(connection, "host"),
      "Local Server Connection": (system) =>
        system.connection ? statesOf(system.connection) : zosState(system),
      "Remote Server Connection": (system) => system.remote,
      "Management Console ID": ifKind("HMC", ({ name }) => name),
      Location: (system) => system.location ?? "None",
      Manufacturer: () => "IBM",
      "Device Name": (system) => system.name,
    },
    short: ["Device ID", "Connection Type", "Device Type", "Local Server Connection"],
  }),

  lslocation: listing({
    summary: "List the locations of storage systems.",
    notes: "They are numbered in the order of their names, so a number can change.",
    rows: async ({ api }) => [...(await api.storage.locations.list.query()).entries()],
    columns: { Location: ([index]) => index + 1, Details: ([, { name }]) => name },
  }),

  lsmc: listing({
    summary: "List management consoles.",
    flags: { devtype: devtypeFlag("Only consoles that manage a system of this type.") },
    operand: { ...CONSOLE, many: true, optional: true },
    async rows({ api, flags: { devtype }, args, each }) {
      const consoles =
        args.length > 0
          ? await each((id) => findConsole(api, id))
          : consolesOf(await allSystems(api));
      return consoles.filter(({ attached }) =>
        attached.some(({ deviceType }) => isOfDevtype(deviceType, devtype)),
      );
    },
    columns: {
      "MC ID": (hmc) => hmc.name,
      "MC IP address": (hmc) => joined(hmc, "host"),
      "Local Server Connection": statesOf,
      Location: (hmc) => hmc.location,
    },
    short: ["MC ID", "Local Server Connection"],
  }),

  refreshdevice: action({
    summary: "Rediscover a storage system: read its volumes and code level again.",
    needs: "administer",
    flags: { nowait: toggle("Return once it has begun. The event log has the result.") },
    operand: SYSTEM,
    run: ({ api, flags, arg: id }) =>
      api.storage.systems[flags.nowait ? "beginRediscovery" : "rediscover"].mutate({ id }),
  }),

  showdevice: properties({
    summary: "Show a storage system and how it is reached.",
    flags: { l: toggle("Also show its code level, its pin, and why it is not answering.") },
    operand: SYSTEM,
    find: async ({ api, arg }) => findDevice(api, await allDevices(api), arg),
    columns: {
      ...DEVICE_PROPERTIES,
      "Code Level": (system) => system.codeLevel,
      Mirroring: (system) => system.mirrors,
      "Pinned Fingerprint": (system) => system.connection?.fingerprint,
      Problem: (system) => system.health?.problem,
    },
    short: Object.keys(DEVICE_PROPERTIES) as (keyof typeof DEVICE_PROPERTIES)[],
    shown: ({ id }) => csmcliMessages.deviceShown(id),
  }),

  showmc: properties({
    summary: "Show a management console and its systems.",
    operand: CONSOLE,
    async find({ api, arg }) {
      const hmc = await findConsole(api, arg);
      return { ...hmc, remote: (await remoteStates(api))(hmc.attached) };
    },
    columns: {
      "Management Console ID": (hmc) => hmc.name,
      "MC IP address": (hmc) => joined(hmc, "host"),
      "Device Type": (hmc) => hmc.kind,
      Location: (hmc) => hmc.location,
      "User name": (hmc) => hmc.endpoints[0]?.username,
      "Local Connection Status": statesOf,
      "Remote Connection Status": (hmc) => hmc.remote,
      "Attached Devices": (hmc) => hmc.attached.map(({ id }) => id).join(","),
    },
  }),
};
