import type { z } from "zod";
import { naturalOrder } from "@/server/domain/order";
import { matching, pageOf } from "@/server/domain/paging";
import { runView } from "@/server/domain/planning/run";
import { DEFINITIONS, familyOfType, SESSION_TYPES } from "@/server/domain/session-types/catalog";
import { OPTIONS } from "@/server/domain/session-types/options";
import { takesSnapshots } from "@/server/domain/status/snapshots";
import { sitesOf } from "@/server/domain/status/summary";
import { STATUSES, type SessionSummary, type SessionView } from "@/server/domain/views";
import type { Session } from "@/server/engine/session";
import { mayOperate } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import type { listInput, runsInput, sessionInput } from "./inputs";
import { locator } from "./locations";
import { placementsOf } from "./placements";

export const listTypes = () =>
  SESSION_TYPES.map((type) => {
    const { code, name, summary, deviceTypes, roles, rolePairs } = type;
    const definitions = DEFINITIONS.filter((one) => one.code === code);
    const options = definitions.flatMap((one) =>
      one.options.map((option) => ({
        ...OPTIONS[option],
        name: option,
        family: familyOfType(one),
      })),
    );
    const [families, sites] = [definitions.map(familyOfType), sitesOf(type)];
    return { code, name, summary, deviceTypes, families, roles, rolePairs, sites, options };
  });

const DETAILS = [
  "findings",
  "rolePairs",
  "commands",
  "writesHeldUntil",
  "globalMirror",
  "hyperSwap",
  "run",
];

export const summaryOf = (view: SessionView) =>
  Object.fromEntries(
    Object.entries(view).filter(([key]) => !DETAILS.includes(key)),
  ) as SessionSummary;

type Comparison = (one: SessionSummary, other: SessionSummary) => number;

export const ORDERS = {
  status: (one, other) => STATUSES.indexOf(one.status) - STATUSES.indexOf(other.status),
  name: (one, other) => naturalOrder(one.name, other.name),
  type: (one, other) => naturalOrder(one.typeName, other.typeName),
  state: (one, other) => naturalOrder(one.state, other.state),
  copySets: (one, other) => one.copySets - other.copySets,
} satisfies Record<string, Comparison>;

export async function listSessions(context: ServiceContext, input: z.output<typeof listInput>) {
  const { engine, actor } = context;
  const { sort = "status", descending, search, system } = input;
  const locate = await locator(context);
  const sessions = system
    ? engine.sessions.usingSystem(system.toUpperCase())
    : engine.sessions.all();
  const views = sessions.map((session) => session.view());
  const chosen = matching(views, search, ({ name, description }) => [name, description])
    .filter((view) =>
      (["status", "type", "state"] as const).every(
        (key) => !input[key] || input[key] === view[key],
      ),
    )
    .sort(
      (one, other) => ORDERS[sort](one, other) * (descending ? -1 : 1) || ORDERS.name(one, other),
    );
  const { rows, total } = pageOf(chosen, input);
  return {
    rows: rows.map((view) => ({ ...locate(summaryOf(view)), mayOperate: mayOperate(actor, view) })),
    total,
  };
}

/** All that is known of every session, by name. */
export async function listSessionViews(context: ServiceContext): Promise<SessionView[]> {
  const locate = await locator(context);
  return context.engine.sessions
    .all()
    .map((session) => locate(session.view()))
    .sort(ORDERS.name);
}

/** Null unless the session takes snapshots. The count is null while its array is silent. */
function snapshotsOf({ type, survey, copySets }: Session) {
  if (!takesSnapshots(type)) return null;
  const { heard, groups = [] } = survey.snapshots ?? {};
  return {
    groups: heard || copySets.size === 0 ? groups.length : null,
    newestAt: groups.at(-1)?.takenAt ?? null,
  };
}

export async function getSession(context: ServiceContext, { name }: z.output<typeof sessionInput>) {
  const locate = await locator(context);
  const session = context.engine.sessions.named(name);
  const { type, options, config, copySets } = session;
  const isShared = DEFINITIONS.filter(({ code }) => code === type.code).length > 1;
  return {
    ...locate(session.view()),
    /** Null while several could be, until the first copy set decides. */
    family: isShared && copySets.size === 0 ? null : familyOfType(type),
    keeper: type.keeper,
    placements: type.keeper === "array" ? placementsOf(session) : [],
    snapshots: snapshotsOf(session),
    locations: config.locations,
    options: Object.fromEntries(type.options.map((option) => [option, options[option]])),
    mayOperate: mayOperate(context.actor, session),
  };
}

export async function listRuns({ engine }: ServiceContext, input: z.output<typeof runsInput>) {
  const { rows, total } = await engine.store.listRuns(engine.sessions.named(input.name).id, input);
  return { rows: rows.map(runView), total };
}
