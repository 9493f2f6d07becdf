/** Host keys and certificates: showing them, and deciding which one a connection is pinned to. */
import { z } from "zod";
import { ACCESS } from "@/server/domain/connections";
import { FAMILIES } from "@/server/domain/ids";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { storageMessages } from "@/server/domain/messages/storage";
import type { ConnectionSettings, Identity } from "@/server/domain/storage";
import { endpointInput } from "@/server/domain/storage-input";
import { administering, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { addressesOf, findConnection } from "./stored-connections";

export const identifyInput = endpointInput
  .pick({ host: true, port: true })
  .extend({ family: z.enum(FAMILIES) });

const LOOKING = administering("Identify a storage system");

/** What answers at an address, which is sent no credentials. Null for a family that is not pinned. */
export const identify = (context: ServiceContext, input: z.output<typeof identifyInput>) =>
  guarded(context, LOOKING, () => {
    const { family, host, port = ACCESS[family].port } = input;
    return context.engine.arrays.identify(family, { host, port });
  });

/** What a connection's addresses show now, if that is not what was accepted. */
export const changedIdentity = (context: ServiceContext, { id }: { id: string }) =>
  guarded(context, LOOKING, async (): Promise<Identity | null> => {
    const row = await findConnection(context, id);
    const shown = await shownAt(context, row.family, addressesOf(row));
    return shown.find(({ fingerprint }) => fingerprint !== row.fingerprint) ?? null;
  });

/** Refused only if none of the addresses answers. */
async function shownAt(
  { engine }: ServiceContext,
  family: ConnectionSettings["family"],
  addresses: { host: string; port: number }[],
): Promise<Identity[]> {
  const answers = await Promise.allSettled(
    addresses.map(({ host, port }) => engine.arrays.identify(family, { host, port })),
  );
  const failures = answers.filter((answer) => answer.status === "rejected");
  const unexpected = failures.find(({ reason }) => !(reason instanceof Refusal));
  const failure = unexpected ?? (failures.length === answers.length ? failures[0] : undefined);
  if (failure) throw failure.reason;
  return answers.flatMap((answer) => (answer.status === "fulfilled" && answer.value) || []);
}

/**
 * The settings with their pin, and a message if it is new. `wanted` must be what the system shows.
 * Without it, a pin stays as it is, and a connection that has none takes what it is shown.
 */
export async function pin(
  context: ServiceContext,
  name: string,
  settings: ConnectionSettings,
  wanted: string | undefined,
): Promise<{ settings: ConnectionSettings; messages: Message[] }> {
  const { family, endpoints, fingerprint: old } = settings;
  if (wanted && !ACCESS[family].identity) {
    throw storageMessages.notPinned(ACCESS[family].name).at("fingerprint");
  }
  if (!ACCESS[family].identity || (old && old === (wanted ?? old))) {
    return { settings, messages: [] };
  }
  const all = await shownAt(context, family, endpoints);
  const shown = all.find(({ fingerprint }) => fingerprint === wanted) ?? all[0];
  if (!shown) throw new Error(`${name} showed no identity.`);
  if (wanted && wanted !== shown.fingerprint) {
    throw storageMessages.otherFingerprint(name, shown, wanted);
  }
  const message = old
    ? storageMessages.identityAccepted(name, shown, old)
    : (wanted ? storageMessages.pinned : storageMessages.pinnedUnchecked)(name, shown);
  return { settings: { ...settings, fingerprint: shown.fingerprint }, messages: [message] };
}
