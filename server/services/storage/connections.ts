import { randomUUID } from "node:crypto";
import { z } from "zod";
import { ACCESS } from "@/server/domain/connections";
import { FAMILIES, type SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ConnectionSettings } from "@/server/domain/storage";
import {
  CONNECTION_KINDS,
  deviceTypesInput,
  endpointInput,
  fingerprintInput,
  locationName,
} from "@/server/domain/storage-input";
import { administering, audited } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { endpointsFrom, withFoundAddresses } from "./endpoints";
import { pin } from "./identity";
import { discoverOrWarn } from "./rediscovery";
import { connectionName, findConnection, givenOf, nameOf } from "./stored-connections";
import { sealSettings, unsealSettings } from "./stored-connections";
import { idsOf, lacksOf, storeSystems } from "./stored-systems";

export const connectionInput = z.object({ id: z.string().max(100) });

/** One address, or two for dual HMCs or a pair of clusters. */
const endpointsInput = z.array(endpointInput).min(1).max(2);

export const addConnectionInput = z.object({
  /** Without it, DS. */
  family: z.enum(FAMILIES).optional(),
  kind: z.enum(CONNECTION_KINDS),
  endpoints: endpointsInput,
  /** What the system must show. Without it, whatever it shows is pinned. */
  fingerprint: fingerprintInput.optional(),
  /** If given, the addresses must lead to a system of one of these types. */
  deviceTypes: deviceTypesInput.optional(),
  /** For every system that is found. */
  location: locationName.optional(),
});

export const updateConnectionInput = connectionInput.extend({
  /** An address without a password or a key keeps what it has. Without any, all stay as they are. */
  endpoints: endpointsInput.optional(),
  /** Accepts this in place of the pinned one, if it is what the system shows. */
  fingerprint: fingerprintInput.optional(),
});

const change = <Result extends Outcome>(
  context: ServiceContext,
  action: string,
  work: () => Promise<Result>,
) => audited(context, administering(action, "storage"), work);

/** Stores nothing unless the array lets it sign in. Answers once the volumes are discovered. */
export function addConnection(context: ServiceContext, input: z.output<typeof addConnectionInput>) {
  const { db, engine, secrets } = context;
  const { family = "ds", kind, deviceTypes, location } = input;
  const name = connectionName(kind, input.endpoints);
  return change(context, `Add the connection ${name}`, async () => {
    if (kind === "HMC" && family !== "ds") throw storageMessages.noConsole(ACCESS[family].name);
    const id = randomUUID();
    const given = { id, family, endpoints: await endpointsFrom(family, input.endpoints) };
    const { settings, systems, messages } = await reach(context, name, given, input.fingerprint);
    const found = idsOf(systems);
    if (deviceTypes && !systems.some(({ deviceType }) => deviceTypes.includes(deviceType))) {
      throw storageMessages.wrongDeviceType(name, found, deviceTypes);
    }
    await db.$transaction(async (tx) => {
      await tx.connection.create({
        data: { id, family, kind, ...sealSettings(secrets, settings) },
      });
      await storeSystems(tx, id, systems, location);
    });
    await engine.arrays.attach(settings, systems);
    const discovery = await discoverOrWarn(context, found);
    return {
      id,
      systems: found,
      messages: [storageMessages.connectionAdded(name, found), ...messages, ...discovery],
    };
  });
}

/** The old settings stay in force unless the new ones work. */
export const updateConnection = (
  context: ServiceContext,
  input: z.output<typeof updateConnectionInput>,
) =>
  change(context, "Change a connection", async () => {
    const { db, engine, secrets } = context;
    const row = await findConnection(context, input.id);
    const { id, family } = row;
    const saved = unsealSettings(secrets, row)?.endpoints;
    const endpoints = input.endpoints
      ? await endpointsFrom(family, input.endpoints, saved ?? [])
      : saved;
    if (!endpoints) throw storageMessages.credentialsLost(nameOf(row));
    const name = connectionName(row.kind, givenOf(family, endpoints));
    const given = { id, family, endpoints, fingerprint: row.fingerprint ?? undefined };
    const { settings, systems, messages } = await reach(context, name, given, input.fingerprint);
    const found = idsOf(systems);
    const dropped = idsOf(row.systems).filter((system) => !found.includes(system));
    await db.$transaction(async (tx) => {
      refuseIfUsed(context, dropped);
      await tx.connection.update({ where: { id }, data: sealSettings(secrets, settings) });
      await tx.storageSystem.deleteMany({ where: { id: { in: dropped } } });
      await storeSystems(tx, id, systems);
    });
    await engine.arrays.attach(settings, systems);
    const known = idsOf(row.systems.filter(({ discoveredAt }) => discoveredAt));
    const undiscovered = found.filter((system) => !known.includes(system));
    return {
      messages: [
        storageMessages.connectionChanged(name),
        ...messages,
        ...(dropped.length > 0 ? [storageMessages.systemsDropped(dropped)] : []),
        ...(await discoverOrWarn(context, undiscovered)),
      ],
    };
  });

export const removeConnection = (
  context: ServiceContext,
  input: z.output<typeof connectionInput>,
) =>
  change(context, "Remove a connection", async () => {
    const row = await findConnection(context, input.id);
    const systems = idsOf(row.systems);
    await context.db.$transaction(async (tx) => {
      refuseIfUsed(context, systems);
      await tx.connection.deleteMany({ where: { id: row.id } });
    });
    context.engine.arrays.detach(row.id);
    const ofXiv = row.family === "xiv" ? [storageMessages.xivRemoved(systems)] : [];
    return { messages: [storageMessages.connectionRemoved(nameOf(row), systems), ...ofXiv] };
  });

/** Settles whom to trust, signs in, and answers the settings to keep. */
async function reach(
  context: ServiceContext,
  name: string,
  given: ConnectionSettings,
  fingerprint: string | undefined,
) {
  const { settings, messages } = await pin(context, name, given, fingerprint);
  const systems = await context.engine.arrays.probe(settings);
  if (systems.length === 0) throw storageMessages.noSystems(name);
  return {
    settings: withFoundAddresses(settings, systems),
    systems,
    messages: [...messages, ...lacksOf(systems)],
  };
}

function refuseIfUsed({ engine }: ServiceContext, systems: SystemId[]) {
  for (const system of systems) {
    const sessions = engine.sessions.usingSystem(system).map(({ name }) => name);
    if (sessions.length > 0) throw storageMessages.systemInUse(system, sessions);
  }
}
