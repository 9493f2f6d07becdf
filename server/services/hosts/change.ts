/** Adding, changing and removing hosts, and taking them out of sessions. */
import { randomUUID } from "node:crypto";
import type { z } from "zod";
import { DEFAULT_HOST_PORT, type HostSettings } from "@/server/domain/hosts";
import { hostMessages } from "@/server/domain/messages/hosts";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { addressText } from "@/server/domain/servers";
import type { Session } from "@/server/engine/session";
import { audited } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";
import type { addHostInput, associationInput, HostChanges } from "./inputs";
import type { removeHostInput, updateHostInput } from "./inputs";
import { findHost, nameOf, sealHost, sessionsOn, sessionSwapping, watchOf } from "./stored-hosts";

const change = <Result extends Outcome>(
  context: ServiceContext,
  action: string,
  work: () => Promise<Result>,
  session?: string,
) => audited(context, { needs: "administer", action, session, changes: "hosts" }, work);

export const newHost = ({ host = "", port = DEFAULT_HOST_PORT }: HostChanges): HostSettings => {
  return { id: randomUUID(), host, port, username: "", password: "", serverName: null };
};

export function withChanges(saved: HostSettings, changes: HostChanges): HostSettings {
  const { host = saved.host, port = saved.port, username = saved.username } = changes;
  const { password = saved.password, serverName = saved.serverName } = changes;
  const isMoved = host.toLowerCase() !== saved.host.toLowerCase() || username !== saved.username;
  if (isMoved && saved.password && !changes.password) {
    throw hostMessages.passwordNeeded().at("password");
  }
  if (!username !== !password) {
    throw hostMessages.halfCredentials().at(username ? "password" : "username");
  }
  const name = serverName === "" ? null : serverName;
  return { id: saved.id, host: host.toLowerCase(), port, username, password, serverName: name };
}

/** It is added even if it does not answer, since its agent or its CA may come later. */
export const addHost = (context: ServiceContext, input: z.output<typeof addHostInput>) =>
  change(context, `Add the host at ${addressText(input)}`, async () => {
    const settings = withChanges(newHost(input), input);
    const warnings = await save(context, settings);
    return { id: settings.id, messages: [hostMessages.added(addressText(settings)), ...warnings] };
  });

/** Sessions keep a connection that works, unless the new settings reach the same host. */
export const updateHost = (context: ServiceContext, input: z.output<typeof updateHostInput>) =>
  change(context, "Change a host", async () => {
    const saved = await findHost(context, input.id);
    const settings = withChanges(saved, input);
    const address = addressText(settings);
    if (watchOf(context, saved.id)?.reading && sessionsOn(context, saved.id).length > 0) {
      const [name, found] = [nameOf(context, saved), await context.engine.hosts.probe(settings)];
      if (found.name !== name) throw hostMessages.anotherHost(address, found.name, name);
    }
    refuseIfSwapping(context, saved);
    return { messages: [hostMessages.changed(address), ...(await save(context, settings))] };
  });

export const removeHost = (context: ServiceContext, input: z.output<typeof removeHostInput>) =>
  change(context, "Remove a host", async () => {
    const host = await findHost(context, input.id);
    const sessions = sessionsOn(context, host.id);
    const names = sessions.map(({ name }) => name);
    if (names.some((name) => !input.sessions.includes(name))) {
      throw hostMessages.inUse(nameOf(context, host), names);
    }
    const warnings: Message[] = [];
    for (const session of sessions) warnings.push(...(await dissociate(context, host, session)));
    await context.db.host.deleteMany({ where: { id: host.id } });
    context.engine.hosts.detach(host.id);
    return { messages: [hostMessages.removed(addressText(host)), ...warnings] };
  });

export function removeAssociation(
  context: ServiceContext,
  input: z.output<typeof associationInput>,
) {
  const work = async () => {
    const host = await findHost(context, input.id);
    const session = context.engine.sessions.named(input.session);
    if (!sessionsOn(context, host.id).includes(session)) {
      throw hostMessages.notAssociated(nameOf(context, host), session.name);
    }
    return { messages: await dissociate(context, host, session) };
  };
  return change(context, `Remove a host from session ${input.session}`, work, input.session);
}

/** Stores it and connects. Answers a warning if that fails. */
async function save(context: ServiceContext, settings: HostSettings): Promise<Message[]> {
  const { db, engine, secrets } = context;
  const { id, host, port } = settings;
  const row = sealHost(secrets, settings);
  await db.$transaction(async (tx) => {
    if (await tx.host.findFirst({ where: { host, port, id: { not: id } } })) {
      throw hostMessages.alreadyAdded(addressText(settings)).at("host");
    }
    await tx.host.upsert({ where: { id }, create: row, update: row });
  });
  await engine.hosts.attach(settings);
  const problem = watchOf(context, id)?.problem;
  return problem ? [hostMessages.notConnected(addressText(settings), problem)] : [];
}

async function dissociate(context: ServiceContext, host: HostSettings, session: Session) {
  refuseIfSwapping(context, host);
  const name = nameOf(context, host);
  let isUnloaded = Boolean(watchOf(context, host.id)?.reading);
  await context.engine.swapper.dissociate(session, host.id).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    isUnloaded = false;
  });
  return [
    hostMessages.dissociated(name, session.name),
    ...(isUnloaded ? [] : [hostMessages.notUnloaded(name, session.name)]),
  ];
}

function refuseIfSwapping(context: ServiceContext, host: HostSettings) {
  const session = sessionSwapping(context, host.id);
  if (session) throw hostMessages.swapping(nameOf(context, host), session.name);
}
