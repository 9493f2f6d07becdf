import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Family, SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ConnectionSettings, Endpoint, SystemInfo } from "@/server/domain/storage";
import {
  CONNECTION_KINDS,
  deviceTypesInput,
  endpointInput,
  locationName,
} from "@/server/domain/storage-input";
import { audited } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { discoverOrWarn } from "./discovery";
import { connectionName, nameOf, sealEndpoints, unsealEndpoints } from "./stored-connections";

export const connectionInput = z.object({ id: z.string().max(100) });

export const addConnectionInput = z.object({
  kind: z.enum(CONNECTION_KINDS),
  /** One address, or two for dual HMCs or a pair of clusters. */
  endpoints: z.array(endpointInput).min(1).max(2),
  /** If given, the addresses must lead to a system of one of these types. */
  deviceTypes: deviceTypesInput.optional(),
  /** For every system that is found. */
  location: locationName.optional(),
});

export const updateConnectionInput = connectionInput.extend({
  /** An address without a password keeps the one it has. */
  endpoints: z
    .array(endpointInput.partial({ password: true }))
    .min(1)
    .max(2),
});

const change = <Result extends Outcome>(
  context: ServiceContext,
  action: string,
  work: () => Promise<Result>,
) => audited(context, { needs: "administer", action, changes: "storage" }, work);

const idsOf = (systems: { id: SystemId }[]) => systems.map(({ id }) => id);

/** Stores nothing unless the array lets it sign in. Answers once the volumes are discovered. */
export function addConnection(context: ServiceContext, input: z.output<typeof addConnectionInput>) {
  const { db, engine, secrets } = context;
  const { kind, endpoints, deviceTypes, location } = input;
  const name = connectionName(kind, endpoints);
  return change(context, `Add the connection ${name}`, async () => {
    const settings: ConnectionSettings = { id: randomUUID(), family: "ds", endpoints };
    const systems = await probe(context, name, settings);
    if (deviceTypes && !systems.some(({ deviceType }) => deviceTypes.includes(deviceType))) {
      throw storageMessages.wrongDeviceType(name, idsOf(systems), deviceTypes);
    }
    const { id, family } = settings;
    await db.$transaction(async (tx) => {
      await tx.connection.create({
        data: { id, family, kind, ...sealEndpoints(secrets, endpoints) },
      });
      await storeSystems(tx, id, systems, location);
    });
    await engine.arrays.attach(settings, systems);
    const found = idsOf(systems);
    const discovery = await discoverOrWarn(context, found);
    return {
      id,
      systems: found,
      messages: [storageMessages.connectionAdded(name, found), ...discovery],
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
    const endpoints = withPasswords(input.endpoints, unsealEndpoints(secrets, row) ?? []);
    const name = connectionName(row.kind, endpoints);
    const settings = { id: row.id, family: row.family as Family, endpoints };
    const systems = await probe(context, name, settings);
    const found = idsOf(systems);
    const dropped = idsOf(row.systems).filter((id) => !found.includes(id));
    await db.$transaction(async (tx) => {
      refuseIfUsed(context, dropped);
      await tx.connection.update({
        where: { id: row.id },
        data: sealEndpoints(secrets, endpoints),
      });
      await tx.storageSystem.deleteMany({ where: { id: { in: dropped } } });
      await storeSystems(tx, row.id, systems);
    });
    await engine.arrays.attach(settings, systems);
    const known = idsOf(row.systems.filter(({ discoveredAt }) => discoveredAt));
    const undiscovered = found.filter((id) => !known.includes(id));
    return {
      messages: [
        storageMessages.connectionChanged(name),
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
    return { messages: [storageMessages.connectionRemoved(nameOf(row), systems)] };
  });

async function findConnection({ db }: ServiceContext, id: string) {
  const row = await db.connection.findUnique({ where: { id }, include: { systems: true } });
  if (!row) throw storageMessages.noSuchConnection();
  return row;
}

async function probe({ engine }: ServiceContext, name: string, settings: ConnectionSettings) {
  const systems = await engine.arrays.probe(settings);
  if (systems.length === 0) throw storageMessages.noSystems(name);
  return systems;
}

/** A saved password goes only where it went before, so that a new address cannot be sent it. */
const withPasswords = (
  wanted: z.output<typeof updateConnectionInput>["endpoints"],
  saved: Endpoint[],
): Endpoint[] =>
  wanted.map(({ host, port, username, password: typed }, index) => {
    const same = saved.find((e) => e.host === host && e.port === port && e.username === username);
    const password = typed ?? same?.password;
    if (password) return { host, port, username, password };
    throw storageMessages.passwordNeeded(username, host).at(`endpoints.${index}.password`);
  });

async function storeSystems(
  db: Transaction,
  connectionId: string,
  systems: SystemInfo[],
  location?: string,
) {
  const taken = await db.storageSystem.findFirst({
    where: { id: { in: idsOf(systems) }, connectionId: { not: connectionId } },
    include: { connection: true },
  });
  if (taken) throw storageMessages.alreadyAdded(taken.id, nameOf(taken.connection));
  for (const { id, deviceType, name, nativeId, wwnn } of systems) {
    const facts = { deviceType, name, nativeId, wwnn };
    await db.storageSystem.upsert({
      where: { id },
      create: { id, connectionId, location, ...facts },
      update: facts,
    });
  }
}

function refuseIfUsed({ engine }: ServiceContext, systems: SystemId[]) {
  for (const system of systems) {
    const sessions = engine.sessions.usingSystem(system).map(({ name }) => name);
    if (sessions.length > 0) throw storageMessages.systemInUse(system, sessions);
  }
}
