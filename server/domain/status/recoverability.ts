/** Turns evidence into the answer to "is this copy consistent?". */
import type { Role } from "@/server/domain/roles";
import type { Recoverability, Verdict } from "@/server/domain/views";
import { no, unknown, yes, type Evidence, type Mirroring } from "./runtime";
import { silentSystems, type Situation } from "./survey";
import type { Tally } from "./tally";

export const STALE = unknown(
  "What was known of this copy comes from a replica or a backup, which may have been behind.",
);

const seconds = (ms: number) => `${Math.round(ms / 1000)} s`;

function whileMirroring({ seenAt, holdMs }: Mirroring, sourceHeard: boolean, now: number) {
  if (seenAt === 0) return STALE;
  if (holdMs !== null && now - seenAt >= holdMs) {
    return unknown(
      `The pairs were last seen in sync more than the hold time (${seconds(holdMs)}) ago. Some may have stopped while others ran on.`,
    );
  }
  if (sourceHeard) return yes("Every pair is in sync.", null);
  return holdMs === null
    ? unknown("The source is silent, and without the consistency-group option it holds no writes.")
    : yes("The source is silent, but every pair was in sync less than a hold time ago.", null);
}

export function recoverabilityOf(situation: Situation, role: Role): Recoverability {
  if (situation.runtime.unverified) return unknown(situation.runtime.unverified.reason);
  const evidence = situation.runtime.evidence[role];
  const leg = situation.route.legs.find(({ to }) => to === role);
  switch (evidence?.kind) {
    case "image":
    case "journal":
    case "kept":
      return { verdict: evidence.verdict, reason: evidence.reason, at: evidence.at };
    case "mirroring": {
      const sourceHeard = silentSystems(situation, leg ? [leg.from] : []).length === 0;
      return whileMirroring(evidence, sourceHeard, situation.now);
    }
    case "copying":
    case "changing":
      return no(
        leg?.kind === "GC"
          ? "Global Copy does not keep writes in order."
          : leg?.unguarded
            ? `Not every pair is in sync, and this type does not freeze to keep ${role} consistent.`
            : `${role} is being copied to, and is not consistent until that has caught up.`,
      );
    case undefined:
      return no(`No consistent copy has been made on ${role}.`);
  }
}

const WORST_FIRST: Verdict[] = ["No", "Unknown", "Yes"];

export function sessionRecoverability(situation: Situation): Recoverability {
  const all = situation.route.copies.map((role) => recoverabilityOf(situation, role));
  const [worst] = WORST_FIRST.flatMap((verdict) => all.filter((one) => one.verdict === verdict));
  return worst ?? no("Nothing is being copied.");
}

export interface Freeze {
  /** What was known before it, and how the pairs looked. */
  evidence: Evidence | undefined;
  pairs: Tally;
  lssPairs: number;
  finishedAt: number;
  /** Where the pairs were stopped, if all of them were. */
  stoppedAt: "source" | "target" | null;
  /** Pairs that were already frozen may be this server's own work from before a restart. */
  afterRestart: boolean;
}

/**
 * A failing LSS holds writes for the hold time. So a Metro Mirror copy is consistent if every
 * pair stopped within one hold of the last reading that showed them all in sync.
 */
export function judgeFreeze(freeze: Freeze): Recoverability {
  const { evidence, pairs, finishedAt, stoppedAt } = freeze;
  if (evidence?.kind !== "mirroring" || pairs.copying > 0) {
    return no("Copying stopped before every pair was in sync.");
  }
  if (pairs.missing > 0) return no("Some pairs were removed outside Lockstep while others ran on.");
  if (pairs.causes.has("paused")) return no(PAUSED_OUTSIDE);
  if (!stoppedAt) return no("Some pairs could not be stopped, and may have run on.");
  if (pairs["failed-over"] > 0) return unknown(OPENED_OUTSIDE);

  const { holdMs, seenAt } = evidence;
  if (holdMs === null) {
    const atOneStroke = pairs.stopped === 0 && freeze.lssPairs === 1 && stoppedAt === "source";
    return atOneStroke
      ? yes("The only LSS pair was frozen while in sync.", finishedAt)
      : no("The paths lack the consistency-group option, so writes went on as pairs stopped.");
  }
  if (finishedAt - seenAt >= holdMs) {
    return pairs.stopped > 0 && pairs.synced > 0 && pairs.sourceHeard
      ? no(`Some pairs stopped, and others ran on past the hold time (${seconds(holdMs)}).`)
      : unknown(
          `Every pair has stopped, but not provably within one hold time (${seconds(holdMs)}) of the others.`,
        );
  }
  if (pairs.causes.has("unknown") || (pairs.causes.has("freeze") && !freeze.afterRestart)) {
    return unknown("Some pairs were stopped outside Lockstep, which may have let writes go on.");
  }
  return yes("Every pair was stopped while writes were held.", finishedAt);
}

export const PAUSED_OUTSIDE =
  "Some pairs were paused outside Lockstep, which holds no writes, while others ran on.";
export const OPENED_OUTSIDE =
  "Some targets were failed over outside Lockstep, and hosts may have written to them.";
