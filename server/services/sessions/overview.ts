import { remembered } from "@/server/domain/remembered";
import { copyKindOf, type CopyKind } from "@/server/domain/session-types/definition";
import { siteOf, type Role } from "@/server/domain/roles";
import { STATUSES, type SessionView, type Status } from "@/server/domain/views";
import type { ServiceContext } from "@/server/services/context";
import { ORDERS, summaryOf } from "./listings";
import { locator, systemLocations } from "./locations";

interface SiteLink {
  from: string | null;
  to: string | null;
  kinds: CopyKind[];
  /** The worst of its sessions'. */
  status: Status;
  sessions: string[];
}

/** `views` come worst first. */
function linksBetweenSites(views: SessionView[], sessions: ServiceContext["engine"]["sessions"]) {
  const links = new Map<string, SiteLink>();
  for (const { name, sites, status } of views) {
    const locationOf = (role: Role) =>
      sites.find(({ site }) => site === siteOf(role))?.location ?? null;
    for (const leg of sessions.named(name).route.legs) {
      const [from, to] = [locationOf(leg.from), locationOf(leg.to)];
      const link = remembered(links, JSON.stringify([from, to]), (): SiteLink => {
        return { from, to, kinds: [], status, sessions: [] };
      });
      if (!link.kinds.includes(copyKindOf(leg))) link.kinds.push(copyKindOf(leg));
      if (link.sessions.at(-1) !== name) link.sessions.push(name);
    }
  }
  return [...links.values()];
}

export async function overview(context: ServiceContext) {
  const { sessions, arrays } = context.engine;
  const [locate, locations] = [await locator(context), await systemLocations(context)];
  const views = sessions
    .all()
    .map((session) => locate(session.view()))
    .sort((one, other) => ORDERS.status(one, other) || ORDERS.name(one, other));
  const having = (status: Status) => views.filter((view) => view.status === status);
  return {
    counts: Object.fromEntries(STATUSES.map((status) => [status, having(status).length])) as Record<
      Status,
      number
    >,
    trouble: (["Severe", "Unknown", "Warning"] as const).flatMap(having).map(summaryOf),
    sites: [...new Set(locations.values())].map((location) => ({
      location,
      systems: [...locations]
        .filter(([, at]) => at === location)
        .map(([id]) => ({ id, silent: arrays.health(id).state === "silent" })),
    })),
    links: linksBetweenSites(views, sessions),
  };
}
