/** What is on the arrays between a session's volumes that a route has no use for. */
import type { Role } from "@/server/domain/roles";
import {
  hostFlashes,
  isJournalLeg,
  journalOf,
  reversed,
  sameLink,
  sameRoles,
  type Link,
  type Route,
  type SessionType,
} from "@/server/domain/session-types/definition";
import type { Batch } from "@/server/domain/status/membership";
import { flashOf, recordsOf, type Records } from "@/server/domain/status/records";
import type { Situation } from "@/server/domain/status/survey";

export interface Strays {
  /** The roles that still drive a Global Mirror. */
  groups: Role[];
  flashes: Batch[];
  mirrors: { link: Link; batch: Batch; records: Records[] }[];
}

/** The role pairs that must not be mirrored on a route, where a volume can be in only one pair. */
export const strayMirrorLinks = (
  { rolePairs }: SessionType,
  route: Pick<Route, "legs" | "recovered">,
): Link[] =>
  rolePairs.filter(
    (link) =>
      link.kind !== "FC" &&
      ![route.recovered ?? [], route.legs].flat().some((leg) => sameRoles(leg, link)),
  );

/** `obstacles` are pairs that copy against a leg, or synchronously where it must cascade. */
export function straysOf(situation: Situation, route: Route, obstacles = false): Strays {
  const { type, members, arrays, runtime } = situation;
  const journalLegs = route.legs.filter(isJournalLeg);
  const keptFlashes = [
    ...journalLegs.map(journalOf),
    ...(route.phase === "defined" ? [] : hostFlashes(type)),
  ];
  const legOn = (link: Link) => route.legs.find((leg) => sameLink(leg, link));
  const bothWays = (...kinds: string[]) =>
    type.rolePairs
      .filter(({ kind }) => kinds.includes(kind))
      .flatMap((link) => [link, reversed(link)]);

  const flashes = bothWays("FC")
    .filter((link) => !keptFlashes.some((kept) => sameLink(kept, link)))
    // A journal that points the other way is a restore, which must be left to finish.
    .filter((link) => !link.from.startsWith("J"))
    .flatMap((link) => members.batches(link))
    .map((batch) => {
      const { reading } = arrays(batch.source);
      return { ...batch, pairs: batch.pairs.filter((pair) => flashOf(reading, pair)) };
    });

  const isStray = (link: Link, { atSource, atTarget }: Records) => {
    const leg = legOn(link);
    if (leg) return obstacles && leg.cascade && (atSource ?? atTarget)?.synchronous;
    // What a failover left of a leg is kept, since failback needs it to copy only the changes.
    return legOn(reversed(link)) ? obstacles && atTarget : (atSource ?? atTarget);
  };
  const mirrors = bothWays("MM", "GC").flatMap((link) =>
    members.batches(link).map((batch) => {
      const records = recordsOf(batch, arrays).filter((one) => isStray(link, one));
      return { link, batch, records };
    }),
  );

  return {
    groups: type.roles.filter(
      (role) => runtime.groups[role] && !journalLegs.some(({ from }) => from === role),
    ),
    flashes: flashes.filter(({ pairs }) => pairs.length > 0),
    mirrors: mirrors.filter(({ records }) => records.length > 0),
  };
}
