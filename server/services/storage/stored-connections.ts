import { ACCESS } from "@/server/domain/connections";
import type { DeviceType, Family } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ConnectionSettings, Endpoint } from "@/server/domain/storage";
import type { SystemInfo, SystemTraits } from "@/server/domain/storage";
import type { Services } from "@/server/services/context";
import type { Connection, StorageSystem } from "@/server/store/generated/client";
import type { Secrets } from "@/server/store/secrets";

type Credentials = Pick<Endpoint, "password" | "privateKey">;
export type Address = Omit<Endpoint, keyof Credentials>;

export const addressesOf = ({ endpoints }: Connection) => JSON.parse(endpoints) as Address[];

/** Those that an administrator gave, without any that the system told of. */
export const givenOf = <Item>(family: Family, addresses: Item[]) =>
  addresses.slice(0, ACCESS[family].addresses);

/** As TPC-R names connections: HMC:host for a console, host:host for a pair of clusters. */
export function connectionName(kind: string, addresses: Pick<Address, "host">[]): string {
  const hosts = addresses.map(({ host }) => host);
  return kind === "HMC" ? `HMC:${hosts.join(";")}` : hosts.join(":");
}

export const nameOf = (row: Connection) =>
  connectionName(row.kind, givenOf(row.family as Family, addressesOf(row)));

/** The columns that hold `settings`. */
export const sealSettings = (secrets: Secrets, { endpoints, fingerprint }: ConnectionSettings) => ({
  endpoints: JSON.stringify(
    endpoints.map(({ host, port, username }) => ({ host, port, username })),
  ),
  secret: secrets.seal(
    JSON.stringify(endpoints.map(({ password, privateKey }) => ({ password, privateKey }))),
  ),
  fingerprint,
});

/** Undefined if the credentials were sealed under another key. */
export function unsealSettings(secrets: Secrets, row: Connection): ConnectionSettings | undefined {
  const unsealed = secrets.unseal(row.secret);
  if (unsealed === undefined) return undefined;
  const credentials = JSON.parse(unsealed) as Credentials[];
  return {
    id: row.id,
    family: row.family as Family,
    endpoints: addressesOf(row).map((address, i) => ({
      ...address,
      password: "",
      ...credentials[i],
    })),
    fingerprint: row.fingerprint ?? undefined,
  };
}

export const traitsOf = ({ traits }: Pick<StorageSystem, "traits">) =>
  traits === null ? undefined : (JSON.parse(traits) as SystemTraits);

function infoOf(row: StorageSystem): SystemInfo {
  const { id, deviceType, name, nativeId, wwnn } = row;
  return { id, deviceType: deviceType as DeviceType, name, nativeId, wwnn, traits: traitsOf(row) };
}

/** What the engine starts with, and the names of the connections that it cannot be given. */
export async function loadConnections({ db, secrets }: Pick<Services, "db" | "secrets">) {
  const connections: { settings: ConnectionSettings; systems: SystemInfo[] }[] = [];
  const unreadable: string[] = [];
  for (const row of await db.connection.findMany({ include: { systems: true } })) {
    const settings = unsealSettings(secrets, row);
    if (settings) connections.push({ settings, systems: row.systems.map(infoOf) });
    else unreadable.push(nameOf(row));
  }
  return { connections, unreadable };
}

export async function findConnection({ db }: Services, id: string) {
  const row = await db.connection.findUnique({ where: { id }, include: { systems: true } });
  if (!row) throw storageMessages.noSuchConnection();
  return { ...row, family: row.family as Family };
}
