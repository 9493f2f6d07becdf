import { z } from "zod";
import type { DeviceType, Family, SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import { matching, pageOf, searchText, sortedPaging } from "@/server/domain/paging";
import type { SystemHealth } from "@/server/domain/storage";
import {
  deviceTypesInput,
  locationName,
  systemIdInput,
  type ConnectionKind,
} from "@/server/domain/storage-input";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import type { Connection, StorageSystem } from "@/server/store/generated/client";
import { addressesOf, nameOf, traitsOf, unsealSettings } from "./stored-connections";

export const systemInput = z.object({ id: systemIdInput });

export const listSystemsInput = sortedPaging(["id", "name", "location", "deviceType"]).extend({
  search: searchText,
  deviceTypes: deviceTypesInput.optional(),
  location: z.string().max(200).optional(),
});

export const setLocationInput = z.object({
  ids: z.array(systemIdInput).min(1).max(500),
  location: locationName.nullable(),
});

const INCLUDED = { connection: true, _count: { select: { volumes: true } } };
type SystemRow = StorageSystem & { connection: Connection; _count: { volumes: number } };

/** The stores would put a system without a location at different ends. */
const byLocation = (sort: "asc" | "desc") =>
  ({ sort, nulls: sort === "asc" ? "first" : "last" }) as const;

export async function listSystems(
  context: ServiceContext,
  input: z.output<typeof listSystemsInput>,
) {
  const { deviceTypes, location, sort = "id", descending } = input;
  const direction = descending ? "desc" : "asc";
  const all = await context.db.storageSystem.findMany({
    where: { deviceType: deviceTypes && { in: deviceTypes }, location },
    orderBy: [{ [sort]: sort === "location" ? byLocation(direction) : direction }, { id: "asc" }],
    include: INCLUDED,
  });
  const texts = (row: SystemRow) => [row.id, row.name, row.location, nameOf(row.connection)];
  const { rows, total } = pageOf(matching(all, input.search, texts), input);
  return { total, rows: rows.map((row) => describeSystem(context, row)) };
}

export async function getSystem(context: ServiceContext, { id }: z.output<typeof systemInput>) {
  const row = await context.db.storageSystem.findUnique({ where: { id }, include: INCLUDED });
  if (!row) throw storageMessages.noSuchSystem(id);
  return describeSystem(context, row);
}

function describeSystem(context: ServiceContext, row: SystemRow) {
  const { connection } = row;
  const settings = unsealSettings(context.secrets, connection);
  const { endpoints: states, ...health } = settings
    ? context.engine.arrays.health(row.id)
    : unreadable(connection);
  const isAdmin = context.actor.role === "admin";
  const traits = traitsOf(row);
  return {
    id: row.id,
    deviceType: row.deviceType as DeviceType,
    name: row.name,
    nativeId: row.nativeId,
    wwnn: row.wwnn,
    family: connection.family as Family,
    codeLevel: traits?.codeLevel ?? null,
    /** Whether it has Metro Mirror and Global Mirror. */
    mirrors: traits?.mirrors ?? true,
    location: row.location,
    volumeCount: row._count.volumes,
    discoveredAt: row.discoveredAt?.getTime() ?? null,
    sessions: context.engine.sessions.usingSystem(row.id).map(({ name }) => name),
    health,
    connection: {
      id: connection.id,
      kind: connection.kind as ConnectionKind,
      name: nameOf(connection),
      fingerprint: connection.fingerprint,
      usesKey: isAdmin && settings?.endpoints[0]?.privateKey !== undefined,
      endpoints: addressesOf(connection).map(({ username, ...address }, index) => ({
        ...address,
        /** Only administrators are told which account Lockstep uses. */
        username: isAdmin ? username : null,
        state: states[index] ?? "untried",
      })),
    },
  };
}

function unreadable(connection: Connection): SystemHealth {
  const problem = storageMessages.passwordsUnreadable(nameOf(connection)).text;
  return { state: "silent", identityChanged: false, problem, lastHeardAt: null, endpoints: [] };
}

export async function requireSystems({ db }: ServiceContext, ids: SystemId[]) {
  const found = await db.storageSystem.findMany({
    where: { id: { in: ids } },
    select: { id: true },
  });
  const missing = ids.find((id) => !found.some((system) => system.id === id));
  if (missing) throw storageMessages.noSuchSystem(missing);
}

export const setLocation = (context: ServiceContext, input: z.output<typeof setLocationInput>) =>
  audited(context, administering("Set a location", "storage"), async () => {
    const { location } = input;
    const ids = [...new Set(input.ids)];
    await requireSystems(context, ids);
    await context.db.storageSystem.updateMany({ where: { id: { in: ids } }, data: { location } });
    return { messages: ids.map((id) => storageMessages.located(id, location)) };
  });

/** A location exists for as long as a system is there. */
export async function listLocations({ db }: ServiceContext) {
  const systems = await db.storageSystem.findMany({
    orderBy: [{ location: byLocation("asc") }, { id: "asc" }],
  });
  return [...new Set(systems.flatMap(({ location }) => location ?? []))].map((name) => ({
    name,
    systems: systems.filter(({ location }) => location === name).map(({ id }) => id),
  }));
}
