/** Storage systems and their connections, by any of the names that clients use. */
import { z } from "zod";
import { excerpt } from "@/server/domain/copy-sets/candidate";
import { numberOf, type SystemId } from "@/server/domain/ids";
import { restMessages } from "@/server/domain/messages/rest";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ServiceContext } from "@/server/services/context";
import { listSystems } from "@/server/services/storage/systems";
import { isSame } from "./fields";
import { ALL } from "./rows";

export type System = Awaited<ReturnType<typeof allSystems>>[number];

export const systemName = z
  .string()
  .trim()
  .max(300)
  .describe("DS8000:BOX:2107.AAA11, 2107.AAA11, AAA11 or a cluster's name");

export const allSystems = async (context: ServiceContext) => (await listSystems(context, ALL)).rows;

/** AAA11, where `numberOf` gives 2107.AAA11. */
export const serialOf = (id: SystemId) =>
  id.includes(":BOX:") ? numberOf(id).replace(/^\d+\./, "") : numberOf(id);

const isSystem = (id: SystemId, given: string) =>
  [id, numberOf(id), serialOf(id)].some((name) => isSame(name, given));

export function systemAmong<Found extends { id: SystemId }>(all: Found[], given: string): Found {
  const found = all.filter(({ id }) => isSystem(id, given));
  const ids = [...new Set(found.map(({ id }) => id))];
  if (ids.length > 1) throw restMessages.ambiguous(given, ids);
  if (!found[0]) throw storageMessages.noSuchSystem(excerpt(given));
  return found[0];
}

export const findSystem = async (context: ServiceContext, given: string) =>
  systemAmong(await allSystems(context), given);

type Connection = System["connection"];

/** HMC:host, or HMC:host:port where several share an address. A direct one has no HMC:. */
function namesOf({ kind }: Connection, { host, port }: Connection["endpoints"][number]) {
  const name = kind === "HMC" ? `HMC:${host}` : host;
  return { name, withPort: `${name}:${port}` };
}

export const fullNameOf = (connection: Connection) =>
  connection.endpoints.map((endpoint) => namesOf(connection, endpoint).withPort)[0] ?? "";

/** With the index of the address that was named. */
export function connectionAmong(systems: System[], given: string) {
  const oneOfEach = new Map(systems.map((system) => [system.connection.id, system]));
  const [found, ...others] = [...oneOfEach.values()].flatMap(({ connection, family }) => {
    const named = connection.endpoints.findIndex((endpoint) =>
      Object.values(namesOf(connection, endpoint)).some((name) => isSame(name, given)),
    );
    if (named >= 0) return { connection, family, named };
    return isSame(connection.name, given) ? { connection, family, named: 0 } : [];
  });
  if (!found) throw restMessages.noSuchConnection(excerpt(given));
  if (others.length === 0) return found;
  const names = [found, ...others].map(({ connection }) => fullNameOf(connection));
  throw restMessages.ambiguous(given, names);
}
