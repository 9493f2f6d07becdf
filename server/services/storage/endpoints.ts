/** From what an administrator gave, to the addresses and credentials that a driver is given. */
import type { z } from "zod";
import { ACCESS } from "@/server/domain/connections";
import type { Family } from "@/server/domain/ids";
import { keyMessages } from "@/server/domain/messages/keys";
import { Refusal } from "@/server/domain/messages/message";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ConnectionSettings, Endpoint, SystemInfo } from "@/server/domain/storage";
import { isHost, type endpointInput } from "@/server/domain/storage-input";
import { readPrivateKey } from "./private-key";
import { givenOf } from "./stored-connections";

type Given = z.output<typeof endpointInput>;

const PASSPHRASE_FAULTS = [keyMessages.passphraseNeeded().id, keyMessages.wrongPassphrase().id];

/** Saved credentials go only where they went before, so that a new address cannot be sent them. */
export async function endpointsFrom(family: Family, given: Given[], saved?: Endpoint[]) {
  const access = ACCESS[family];
  if (given.length > access.addresses) throw storageMessages.oneAddress(access.name);
  const endpoints: Endpoint[] = [];
  for (const [index, { host, port = access.port, username, ...typed }] of given.entries()) {
    const field = `endpoints.${index}`;
    const address = { host, port, username };
    const same = saved?.find((e) => e.host === host && e.port === port && e.username === username);
    if (typed.keyFile !== undefined) {
      if (!access.takesKey) throw storageMessages.takesNoKey(access.name).at(`${field}.keyFile`);
      const privateKey = await keyAt(field, typed.keyFile, typed.password);
      endpoints.push({ ...address, password: "", privateKey });
    } else if (typed.password) {
      endpoints.push({ ...address, password: typed.password });
    } else if (same) {
      endpoints.push(same);
    } else {
      const refusal = saved ? storageMessages.passwordNeeded : storageMessages.noPassword;
      throw refusal(username, host).at(`${field}.password`);
    }
  }
  return endpoints;
}

async function keyAt(field: string, base64: string, passphrase: string | undefined) {
  try {
    return await readPrivateKey(Buffer.from(base64, "base64"), passphrase);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw error.at(`${field}.${PASSPHRASE_FAULTS.includes(error.id) ? "password" : "keyFile"}`);
  }
}

/** With the other addresses that its systems tell of. The pin holds for those too. */
export function withFoundAddresses(settings: ConnectionSettings, systems: SystemInfo[]) {
  const [first] = givenOf(settings.family, settings.endpoints);
  if (!first || !ACCESS[settings.family].findsAddresses) return settings;
  const found = systems.flatMap(({ traits }) => traits?.hosts ?? []).filter(isHost);
  const hosts = [...new Set([first.host, ...found])];
  return { ...settings, endpoints: hosts.map((host) => ({ ...first, host })) };
}
