/** Creating, changing and deleting sessions. */
import type { z } from "zod";
import type { Message } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import type { Site } from "@/server/domain/roles";
import { familyOfType, sessionType } from "@/server/domain/session-types/catalog";
import type { SessionType } from "@/server/domain/session-types/definition";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { checkXivSessionName } from "@/server/domain/snapshots/names";
import { sitesOf } from "@/server/domain/status/summary";
import { audited, grantToCreator } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { inTurn } from "@/server/services/copy-sets/review";
import { refuseIfInRunbook } from "@/server/services/runbooks/stored";
import type { SessionConfig } from "@/server/store/engine-store";
import type { createInput, sessionInput, Settings, updateInput } from "./inputs";
import { applyDisable, checkVolumes } from "./swap-options";

function changed(type: SessionType, config: SessionConfig, settings: Settings): SessionConfig {
  for (const site of Object.keys(settings.locations ?? {})) {
    if (sitesOf(type).includes(Number(site) as Site)) continue;
    throw sessionMessages.noSuchSite(type.name, site).at(`locations.${site}`);
  }
  const locations = Object.entries({ ...config.locations, ...settings.locations });
  return {
    description: settings.description ?? config.description,
    locations: Object.fromEntries(locations.filter(([, location]) => location)),
    options: changeOptions(type, config.options, settings.options ?? {}),
  };
}

function describeChanges(name: string, { description, locations, options }: Settings): Message[] {
  const set = Object.entries(options ?? {}).map(([flag, value]) => `${flag} ${value}`);
  return [
    ...(description === undefined ? [] : [sessionMessages.described(name, description)]),
    ...Object.entries(locations ?? {}).map(([site, to]) => sessionMessages.located(name, site, to)),
    ...(set.length > 0 ? [sessionMessages.optionsChanged(name, set.join(", "))] : []),
  ];
}

const operating = (verb: string, name: string) =>
  ({ needs: "operate", action: `${verb} session ${name}`, session: name }) as const;

/** For a use case that has made its own permission check, and keeps its own record. */
export async function makeSession(context: ServiceContext, input: z.output<typeof createInput>) {
  const type = sessionType(input.type);
  if (familyOfType(type) === "xiv") checkXivSessionName(input.name);
  const config = changed(type, { description: "", locations: {}, options: {} }, input);
  const session = await context.engine.createSession(input.name, type.code, config);
  await grantToCreator(context, session);
  return session;
}

export const createSession = (context: ServiceContext, input: z.output<typeof createInput>) =>
  audited(context, { ...operating("Create", input.name), creates: true }, async () => {
    const session = await makeSession(context, input);
    return { messages: [sessionMessages.created(session.name)] };
  });

export const updateSession = (context: ServiceContext, input: z.output<typeof updateInput>) =>
  audited(context, operating("Change", input.name), async () => {
    const { engine, actor } = context;
    const session = engine.sessions.named(input.name);
    const messages = describeChanges(session.name, input);
    if (messages.length === 0) throw sessionMessages.nothingToChange(session.name);
    const change = (config: SessionConfig) => changed(session.type, config, input);
    const warnings = await inTurn(session, async () => {
      await checkVolumes(context, session, change(session.config).options);
      return engine.configure(session, change, actor.name);
    });
    warnings.push(...applyDisable(context, session, input));
    context.changes.publish("sessions");
    return { messages: [...messages, ...warnings] };
  });

export const deleteSession = (context: ServiceContext, { name }: z.output<typeof sessionInput>) =>
  audited(context, operating("Delete", name), async () => {
    const session = context.engine.sessions.named(name);
    await refuseIfInRunbook(context, session.name);
    if (!session.isDefined && session.survey.snapshots?.groups.length) {
      throw snapshotMessages.groupsRemain(session.name);
    }
    await context.engine.deleteSession(session);
    return { messages: [sessionMessages.deleted(name)] };
  });
