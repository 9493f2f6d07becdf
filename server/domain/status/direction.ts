/** A promoted replica or a restored backup may be behind. The arrays say which way a session runs. */
import { ROLES } from "@/server/domain/roles";
import { sameRoles, type Link, type Route } from "@/server/domain/session-types/definition";
import { endsOf } from "./ends";
import { heardOf, isRunning, recordsOf } from "./records";
import { STALE } from "./recoverability";
import { image, type Evidence, type Runtime } from "./runtime";
import { silentSystems, type Situation } from "./survey";

const UNREAD =
  "The database came from a replica or a backup and may be behind, and the arrays have yet to say which way the session runs.";
const CONTRADICTED =
  "The database came from a replica or a backup and is behind: the pairs on the arrays match neither the stored direction nor just one other. Put them in one direction on the arrays, or Terminate.";

/** Arrays vouch anew for a journal, a kept group or a mirror in sync. Nothing does for the rest. */
function doubt(evidence: Evidence | undefined): Evidence | undefined {
  if (evidence?.kind === "mirroring") return { ...evidence, seenAt: 0 };
  if (evidence?.kind === "changing") return { kind: "copying" };
  return evidence && "verdict" in evidence && evidence.verdict === "Yes"
    ? { ...evidence, ...STALE }
    : evidence;
}

export function doubted(runtime: Runtime, midCommand: boolean): Runtime {
  const evidence = { ...runtime.evidence };
  for (const role of ROLES) evidence[role] &&= doubt(evidence[role]);
  return { ...runtime, evidence, enabled: false, unverified: { reason: UNREAD, midCommand } };
}

/** What any of the volumes at one end of a link are. */
interface End {
  heard: boolean;
  source: boolean;
  target: boolean;
  sending: boolean;
}

function endsOn({ type, members, arrays }: Situation, link: Link) {
  const blank = (): End => ({ heard: false, source: false, target: false, sending: false });
  const seen = { from: blank(), to: blank(), synchronous: false };
  const note = (end: End, role: "source" | "target", moving: boolean, synchronous: boolean) => {
    end[role] = true;
    end.sending ||= role === "source" && moving;
    seen.synchronous ||= synchronous;
  };
  for (const batch of members.batches(link)) {
    const heard = heardOf(batch, arrays);
    seen.from.heard ||= heard.source;
    seen.to.heard ||= heard.target;
    for (const { atSource, atTarget } of type.keeper === "array"
      ? endsOf(batch, link, arrays)
      : []) {
      for (const [end, record] of [
        [seen.from, atSource],
        [seen.to, atTarget],
      ] as const) {
        if (record) note(end, record.role, record.flow !== "stopped", record.synchronous);
      }
    }
    for (const records of recordsOf(batch, arrays)) {
      for (const [end, role, record] of [
        [seen.from, "source", records.atSource],
        [seen.from, "target", records.reverseAtSource],
        [seen.to, "target", records.atTarget],
        [seen.to, "source", records.reverseAtTarget],
      ] as const) {
        if (record) note(end, role, isRunning(record), record.synchronous);
      }
    }
  }
  return seen;
}

function copies(situation: Situation, leg: Link) {
  const { from, to } = endsOn(situation, leg);
  return !from.target && (to.target || (!to.source && (from.source || !(from.heard || to.heard))));
}

function isFailedOver(situation: Situation, leg: Link) {
  const { from, to } = endsOn(situation, leg);
  if (from.target || to.target || to.sending) return false;
  return to.heard ? to.source : !from.sending;
}

const mirrorLinks = ({ type }: Situation) => type.rolePairs.filter(({ kind }) => kind !== "FC");

/** A command that was cut short may have left a leg failed over, as it does on its way. */
function fits(situation: Situation, route: Route, midCommand = false): boolean {
  if (route.phase === "defined") {
    return mirrorLinks(situation).every((link) => {
      const { from, to } = endsOn(situation, link);
      return [from, to].every(({ source, target }) => !source && !target);
    });
  }
  return (
    route.legs.every(
      (leg) => copies(situation, leg) || (midCommand && isFailedOver(situation, leg)),
    ) &&
    (!route.recovered || isFailedOver(situation, route.recovered))
  );
}

/** The ends of the links for which a route has no use. */
function endsOutside(situation: Situation, route: Route): End[] {
  const used = [...route.legs, route.recovered ?? []].flat();
  return mirrorLinks(situation)
    .filter((link) => !used.some((leg) => sameRoles(leg, link)))
    .map((link) => endsOn(situation, link))
    .flatMap(({ from, to }) => [from, to]);
}

/** Those that also account for every link that is copying or, better, for every pair. */
function explaining(situation: Situation, routes: Route[]): Route[] {
  const leavesNone = (isLeft: (end: End) => boolean) => (route: Route) =>
    !endsOutside(situation, route).some(isLeft);
  const found = routes
    .filter((route) => fits(situation, route))
    .filter(leavesNone(({ sending }) => sending));
  const whole = found.filter(leavesNone(({ source, target }) => source || target));
  return whole.length > 0 ? whole : found;
}

/** The routes that are one command from the stored one, then two, and so on. */
function* byDistance({ type, route }: Situation) {
  const seen = new Set([route.id]);
  for (let ring = [route]; ring.length > 0;) {
    const steps = ring.flatMap(({ transitions }) => transitions.flatMap((one) => one.steps));
    const entered = new Set(steps.flatMap((step) => (step.do === "enter" ? step.route : [])));
    ring = type.routes.filter(({ id }) => entered.has(id) && !seen.has(id));
    for (const { id } of ring) seen.add(id);
    yield ring;
  }
}

/** The route that the arrays show, by the fewest lost commands. Undefined if there is no one such. */
function routeShown(situation: Situation): Route | undefined {
  const { route, runtime } = situation;
  if (fits(situation, route, runtime.unverified?.midCommand)) return route;
  // Pairs that a session has given up, or never had, contradict nothing.
  const otherwise = route.phase === "defined" ? route : undefined;
  if (runtime.leftovers) return otherwise;
  for (const ring of byDistance(situation)) {
    const found = explaining(situation, ring);
    if (found.length === 0) continue;
    if (found.some(({ host }) => host !== found[0]?.host)) return otherwise;
    const isOfItsKind = ({ legs }: Route) =>
      legs.every((leg) => leg.kind !== "MM" || endsOn(situation, leg).synchronous);
    return found.find(isOfItsKind) ?? found[0];
  }
  return otherwise;
}

function evidenceOn({ legs, recovered, host }: Route): Runtime["evidence"] {
  const evidence: Runtime["evidence"] = {};
  for (const { kind, to } of legs) {
    if (kind !== "GM") evidence[to] = kind === "CG" ? { kind: "copying" } : image(STALE);
  }
  for (const role of recovered ? [recovered.to, host] : [])
    evidence[role] = { ...image(STALE), opened: true };
  return evidence;
}

/** What changes in an unverified runtime, once each array has answered anew or is known to be silent. */
export function verifyDirection(situation: Situation): Partial<Runtime> {
  const { type, runtime, members } = situation;
  const systems = new Set(type.roles.flatMap((role) => members.systems(role)));
  const silent = silentSystems(situation, type.roles).length;
  if (silent > 0 && silent === systems.size) return {};
  const route = routeShown(situation);
  if (!route)
    return { unverified: { midCommand: false, ...runtime.unverified, reason: CONTRADICTED } };
  if (route.id === runtime.route) return { unverified: undefined };
  return {
    unverified: undefined,
    route: route.id,
    evidence: evidenceOn(route),
    startedBy: route.phase === "copying" ? `Start ${route.direction}` : null,
    leftovers: route.phase === "defined" && silent > 0,
  };
}
