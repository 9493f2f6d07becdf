import type { Family } from "@/server/domain/ids";
import type { ConnectionSettings, Endpoint, SystemInfo } from "@/server/domain/storage";
import type { Services } from "@/server/services/context";
import type { Connection } from "@/server/store/generated/client";
import type { Secrets } from "@/server/store/secrets";

export type Address = Omit<Endpoint, "password">;

export const addressesOf = ({ endpoints }: Connection) => JSON.parse(endpoints) as Address[];

/** As TPC-R names connections: HMC:host for a console, host:host for a pair of clusters. */
export function connectionName(kind: string, addresses: Address[]): string {
  const hosts = addresses.map(({ host }) => host);
  return kind === "HMC" ? `HMC:${hosts.join(";")}` : hosts.join(":");
}

export const nameOf = (row: Connection) => connectionName(row.kind, addressesOf(row));

/** The columns that hold `endpoints`. */
export const sealEndpoints = (secrets: Secrets, endpoints: Endpoint[]) => ({
  endpoints: JSON.stringify(
    endpoints.map(({ host, port, username }) => ({ host, port, username })),
  ),
  secret: secrets.seal(JSON.stringify(endpoints.map(({ password }) => password))),
});

/** Undefined if the passwords were sealed under another key. */
export function unsealEndpoints(secrets: Secrets, row: Connection): Endpoint[] | undefined {
  const unsealed = secrets.unseal(row.secret);
  if (unsealed === undefined) return undefined;
  const passwords = JSON.parse(unsealed) as string[];
  return addressesOf(row).map((address, i) => ({ ...address, password: passwords[i] ?? "" }));
}

/** What the engine starts with, and the names of the connections that it cannot be given. */
export async function loadConnections({ db, secrets }: Pick<Services, "db" | "secrets">) {
  const connections: { settings: ConnectionSettings; systems: SystemInfo[] }[] = [];
  const unreadable: string[] = [];
  const info = { id: true, deviceType: true, name: true, nativeId: true, wwnn: true };
  for (const row of await db.connection.findMany({ include: { systems: { select: info } } })) {
    const endpoints = unsealEndpoints(secrets, row);
    if (endpoints) {
      const settings = { id: row.id, family: row.family as Family, endpoints };
      connections.push({ settings, systems: row.systems as SystemInfo[] });
    } else {
      unreadable.push(nameOf(row));
    }
  }
  return { connections, unreadable };
}
