import { z } from "zod";
import { Refusal } from "@/server/domain/messages/message";
import { standbyMessages } from "@/server/domain/messages/standby";
import { addressText, DEFAULT_SERVER_PORT, type ServerAddress } from "@/server/domain/servers";
import { endpointInput } from "@/server/domain/storage-input";
import { administering, audited, guarded } from "@/server/services/access/audit";
import { requireApproval } from "@/server/services/approvals/gate";
import type { Outcome, ServiceContext, Services } from "@/server/services/context";
import { fingerprintOf } from "@/server/store/server-key";
import { callServer } from "./call-server";
import type { Pair } from "./pair";

const hostInput = endpointInput.shape.host;

export const addressInput = z.object({
  host: hostInput,
  port: z.number().int().min(1).max(65_535).default(DEFAULT_SERVER_PORT),
});
export const pairInput = addressInput.extend({ fingerprint: z.string().trim().max(100) });
export const removeInput = z.object({ host: hostInput.optional() });

const identity = z.object({ publicKey: z.string().max(2_000), follows: z.string().nullable() });

export function pairOf({ pair }: Services): Pair {
  if (!pair) throw standbyMessages.needsPostgres();
  return pair;
}

/** What an active server asks of a standby before it pairs with it. None of it is secret. */
export function ownIdentity(services: Services): z.output<typeof identity> {
  const { parts, state } = pairOf(services);
  return { publicKey: parts.key.publicKey, follows: services.duty.isActive ? null : state.holder };
}

const changing = (
  context: ServiceContext,
  action: string,
  work: (pair: Pair) => Promise<Outcome>,
) => audited(context, administering(action, "servers"), () => work(pairOf(context)));

async function standbyAt(pair: Pair, address: ServerAddress) {
  const { publicKey, follows } = await callServer(address, "identity", {}, identity);
  const fingerprint = fingerprintOf(publicKey);
  if (follows !== pair.id || fingerprint === pair.id)
    throw standbyMessages.notOurStandby(addressText(address));
  return { publicKey, fingerprint };
}

/** The fingerprint that an administrator is to confirm. */
export const identifyStandby = (context: ServiceContext, address: ServerAddress) =>
  guarded(context, administering("Identify a standby"), async () => {
    const { fingerprint } = await standbyAt(pairOf(context), address);
    return { fingerprint };
  });

/** The key goes by the database, encrypted for the one server whose fingerprint was confirmed. */
export const setStandby = (context: ServiceContext, input: z.output<typeof pairInput>) =>
  changing(context, `Make ${addressText(input)} the standby`, async (pair) => {
    context.duty.requireActive();
    const { publicKey, fingerprint } = await standbyAt(pair, input);
    if (fingerprint !== input.fingerprint)
      throw standbyMessages.wrongFingerprint(addressText(input), fingerprint);
    await requireApproval(context, () => ({
      kind: "servers.setStandby",
      input,
      summary: `Make ${addressText(input)} the standby`,
      details: [
        `The server with the fingerprint ${fingerprint} gets the key to the stored credentials.`,
      ],
    }));
    const wrappedKey = context.secrets.wrappedFor(publicKey);
    await pair.parts.tenure.confirm();
    await pair.parts.lease.setPartner({
      id: fingerprint,
      host: input.host,
      port: input.port,
      wrappedKey,
    });
    await pair.refresh();
    return { messages: [standbyMessages.paired(addressText(input))] };
  });

function partnerAt({ partner }: Pair, host: string | undefined) {
  if (!partner) throw standbyMessages.noPartner();
  if (host !== undefined && host.toLowerCase() !== partner.host.toLowerCase())
    throw standbyMessages.noSuchServer(host);
  return partner;
}

async function removePartner(pair: Pair, partner: ServerAddress) {
  await pair.parts.tenure.confirm();
  await pair.parts.lease.setPartner(null);
  await pair.refresh();
  return standbyMessages.removed(addressText(partner));
}

export const removeStandby = (context: ServiceContext, { host }: z.output<typeof removeInput>) =>
  changing(context, "Remove the standby", async (pair) => {
    context.duty.requireActive();
    return { messages: [await removePartner(pair, partnerAt(pair, host))] };
  });

async function becomeActive(pair: Pair) {
  if (pair.state.superseded) throw standbyMessages.superseded();
  await pair.takeOver().catch((error: unknown) => {
    if (error instanceof Refusal) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    throw standbyMessages.takeoverFailed(message || (code ?? ""));
  });
  return standbyMessages.tookOver();
}

export const takeOver = (context: ServiceContext) =>
  changing(context, "Take over", async (pair) => {
    if (context.duty.isActive) throw standbyMessages.alreadyActive();
    await pair.refresh();
    if (!pair.isPaired) throw standbyMessages.notPaired();
    return { messages: [await becomeActive(pair)] };
  });

/** For an active server that is gone for good. This one need not have been paired. */
export const removeActive = (context: ServiceContext, { host }: z.output<typeof removeInput>) =>
  changing(context, "Remove the active server", async (pair) => {
    if (context.duty.isActive) throw standbyMessages.alreadyActive();
    const [, answer] = await Promise.all([pair.refresh(), pair.link.call()]);
    const partner = pair.partner && partnerAt(pair, host);
    // A paired standby that has just found the lease lapsed has taken it.
    const { holder, hasLapsed } = pair.state;
    if (holder !== pair.id) {
      if (answer?.term) throw standbyMessages.activeIsAlive();
      if (!hasLapsed) throw standbyMessages.leaseInForce(pair.parts.lease.durationMs / 1000);
    }
    const messages = [await becomeActive(pair)];
    return { messages: partner ? [...messages, await removePartner(pair, partner)] : messages };
  });

/** The servers keep trying by themselves. This tries now, and says what is in the way. */
export const reconnect = (context: ServiceContext) =>
  changing(context, "Reconnect the management servers", async (pair) => {
    await pair.refresh();
    if (!pair.isPaired) throw standbyMessages.notPaired();
    const partner = partnerAt(pair, undefined);
    await pair.link.call();
    if (pair.link.problem) throw standbyMessages.notReconnected(pair.link.problem);
    return { messages: [standbyMessages.reconnected(addressText(partner))] };
  });
