import { isSame, oneOf, optional, port } from "@/server/api/rest/fields";
import { action, listing } from "@/server/api/rest/route";
import { everyRow } from "@/server/api/rest/rows";
import { volume } from "@/server/api/rest/shapes";
import { allSystems, connectionAmong, findSystem, fullNameOf } from "@/server/api/rest/systems";
import { serialOf, systemAmong, systemName, type System } from "@/server/api/rest/systems";
import { ACCESS } from "@/server/domain/connections";
import { deviceTypeOf, deviceTypesOf, familyOf, numberOf } from "@/server/domain/ids";
import type { DeviceType, Family, SystemId } from "@/server/domain/ids";
import { restMessages } from "@/server/domain/messages/rest";
import { serverMessages } from "@/server/domain/messages/server";
import { endpointInput, locationName, type ConnectionKind } from "@/server/domain/storage-input";
import type { ServiceContext } from "@/server/services/context";
import { listZosStorage, removeZosConnection } from "@/server/services/hosts/zos-storage";
import * as connections from "@/server/services/storage/connections";
import { rediscover } from "@/server/services/storage/rediscovery";
import { setLocation } from "@/server/services/storage/systems";
import { listVolumes } from "@/server/services/storage/volumes";

interface Kind {
  family: Family;
  kind: ConnectionKind;
  deviceTypes: DeviceType[];
}

const type = oneOf<Kind>({
  ds8000: { family: "ds", kind: "HMC", deviceTypes: ["DS8000"] },
  ds6000: { family: "ds", kind: "Direct", deviceTypes: ["DS6000"] },
  ess: { family: "ds", kind: "Direct", deviceTypes: ["ESS"] },
  svc: { family: "svc", kind: "Direct", deviceTypes: deviceTypesOf("svc") },
  xiv: { family: "xiv", kind: "Direct", deviceTypes: ["XIV"] },
});

const { host, username } = endpointInput.shape;
const password = endpointInput.shape.password.unwrap();
const id = systemName;

const zosConnections = async (context: ServiceContext) =>
  (await listZosStorage(context)).filter(({ isAdded }) => isAdded);

/** Systems with a connection of their own, and those that only a z/OS host reports. */
async function devicesOf(context: ServiceContext, wanted?: Kind) {
  const [systems, reported] = [await allSystems(context), await zosConnections(context)];
  return [...new Set([...systems, ...reported].map((one) => one.id))]
    .filter((id) => wanted?.deviceTypes.includes(deviceTypeOf(id)) ?? true)
    .map((id) => ({
      id,
      system: systems.find((one) => one.id === id),
      zos: reported.find((one) => one.id === id),
    }));
}

type Device = Awaited<ReturnType<typeof devicesOf>>[number];

const systemTypeOf = (id: SystemId) => (familyOf(id) === "svc" ? "SVC" : deviceTypeOf(id));

const stateWord = (isConnected: boolean) => (isConnected ? "CONNECTED" : "DISCONNECTED");

function ownConnection({ connection, health, family }: System) {
  const [first, second] = connection.endpoints;
  const addresses =
    family === "ds" ? { primaryip: first?.host, secondaryip: second?.host } : { ip: first?.host };
  return {
    conectiontype: connection.kind,
    name: fullNameOf(connection),
    ...addresses,
    localstate: stateWord(health.state === "connected"),
  };
}

function connectionsOf({ id, system, zos }: Device) {
  const throughZos = zos && { conectiontype: "zOS Connection", localstate: stateWord(zos.isHeard) };
  return [system && ownConnection(system), throughZos].flatMap((connection) =>
    connection
      ? {
          devicename: numberOf(id),
          deviceid: id,
          devicetype: familyOf(id) === "svc" ? "IBM SAN Volume Controller" : deviceTypeOf(id),
          manufacturer: "IBM",
          location: system?.location ?? "",
          ...connection,
          remotestate: "",
        }
      : [],
  );
}

const describe = ({ id, system, zos }: Device) => ({
  deviceid: id,
  devicename: serialOf(id),
  serial: serialOf(id),
  systemtype: systemTypeOf(id),
  manufacturer: "IBM",
  ...(familyOf(id) === "ds" && { machinemodelnumber: numberOf(id).split(".")[0] }),
  location: system?.location ?? "",
  connections: connectionsOf({ id, system, zos }),
});

async function removeDevice(context: ServiceContext, given: string) {
  const devices = await devicesOf(context);
  const systems = devices.flatMap(({ system }) => system ?? []);
  if (/^HMC:/i.test(given)) {
    return connections.removeConnection(context, connectionAmong(systems, given).connection);
  }
  const { id, system } = systemAmong(devices, given);
  if (!system) return removeZosConnection(context, { id });
  const { connection } = system;
  if (systems.some((other) => other !== system && other.connection.id === connection.id)) {
    throw restMessages.sharedConnection(id, fullNameOf(connection));
  }
  return connections.removeConnection(context, connection);
}

export const deviceRoutes = [
  listing("GET /storagedevices", {
    summary: "The storage systems.",
    needs: "view",
    fields: { type: optional(type) },
    run: async (context, { type }) => (await devicesOf(context, type)).map(describe),
  }),
  listing("GET /storagedevices/connectioninfo", {
    summary: "Each system's connections.",
    needs: "view",
    fields: { type: optional(type) },
    run: async (context, { type }) => (await devicesOf(context, type)).flatMap(connectionsOf),
  }),
  action("PUT /storagedevices", {
    summary:
      "Add a system: `ds8000` (by its HMC), `ds6000`, `ess`, `svc` or `xiv`. The host key or certificate that it shows is pinned.",
    needs: "administer",
    fields: {
      type,
      deviceip: host,
      deviceport: optional(port),
      deviceusername: username,
      devicepassword: password,
      seconddeviceip: optional(host),
      seconddeviceport: optional(port),
      seconddeviceusername: optional(username),
      seconddevicepassword: optional(password),
    },
    run(context, input) {
      const { deviceip, deviceport, deviceusername, devicepassword } = input;
      const { seconddeviceip, seconddeviceport, seconddeviceusername, seconddevicepassword } =
        input;
      if (!seconddeviceip && (seconddeviceport ?? seconddeviceusername ?? seconddevicepassword)) {
        throw serverMessages.invalidInput("seconddeviceip: The second device's fields need this.");
      }
      const endpoints = [
        { host: deviceip, port: deviceport, username: deviceusername, password: devicepassword },
      ];
      if (seconddeviceip) {
        endpoints.push({
          host: seconddeviceip,
          port: seconddeviceport ?? deviceport,
          username: seconddeviceusername ?? deviceusername,
          password: seconddevicepassword ?? devicepassword,
        });
      }
      return connections.addConnection(context, { ...input.type, endpoints });
    },
  }),
  action("DELETE /storagedevices/{id}", {
    summary: "Remove a system or, given `HMC:address`, a console and all its systems.",
    needs: "administer",
    fields: { id },
    run: (context, { id }) => removeDevice(context, id),
  }),
  action("POST /storagedevices/{id}", {
    summary: "Set a system's location. `None` takes it away.",
    needs: "administer",
    fields: { id, location: locationName },
    async run(context, { id, location }) {
      const ids = [(await findSystem(context, id)).id];
      return setLocation(context, { ids, location: location === "None" ? null : location });
    },
  }),
  action("PUT /storagedevices/{id}/refreshconfig", {
    summary: "Read a system's volumes again.",
    needs: "administer",
    fields: { id },
    run: async (context, { id }) => rediscover(context, await findSystem(context, id)),
  }),
  listing("GET /storagedevices/{id}/sessions", {
    summary: "The names of the sessions that use a system.",
    needs: "view",
    fields: { id },
    run: async (context, { id }) => (await findSystem(context, id)).sessions,
  }),
  action("PUT /storagedevices/updatehmc", {
    summary:
      "Change the credentials of the connection `name`, and its address if `deviceip` is new. A second address with the same user gets them too.",
    needs: "administer",
    fields: {
      name: id.describe("HMC:address"),
      deviceip: host,
      deviceusername: username,
      devicepassword: password,
    },
    async run(context, { name, deviceip, deviceusername: username, devicepassword: password }) {
      const { connection, family, named } = connectionAmong(await allSystems(context), name);
      const present = connection.endpoints.slice(0, ACCESS[family].addresses);
      const changing = present[named] ?? present[0];
      const isKnown = connection.endpoints.some(({ host }) => isSame(host, deviceip));
      const endpoints = present.map((one) => ({
        host: one === changing && !isKnown ? deviceip : one.host,
        port: one.port,
        ...(one.username === changing?.username
          ? { username, password }
          : { username: one.username ?? "" }),
      }));
      return connections.updateConnection(context, { id: connection.id, endpoints });
    },
  }),
  listing("GET /storagedevices/volumes/{id}", {
    summary: "A system's volumes, with the sessions that each is in.",
    needs: "view",
    fields: { id },
    async run(context, { id }) {
      const { id: system } = await findSystem(context, id);
      const volumes = await everyRow((page) => listVolumes(context, { ...page, system }));
      return volumes.map((facts) => ({
        ...volume(facts.id, facts),
        sessions: facts.sessions.map(({ name }) => name),
      }));
    },
  }),
];
