/** Brings a session's evidence up to date with what the arrays now say. */
import { copyOf } from "@/server/domain/session-types/definition";
import { swapLegOf } from "@/server/domain/swap/policy";
import { freezerOf, hostName } from "@/server/domain/swap/readiness";
import type { Recoverability } from "@/server/domain/views";
import { OPENED_OUTSIDE, PAUSED_OUTSIDE, recoverabilityOf } from "./recoverability";
import { image, no, unknown, yes, type Evidence, type Image, type Journal } from "./runtime";
import { weighSnapshots } from "./snapshots";
import type { GroupSurvey, LegSurvey, Situation, Survey } from "./survey";
import type { FlashTally, Tally } from "./tally";
import { weighKept } from "./weigh-kept";

export const NO_GROUP_YET = "No consistency group with every copy set has formed yet.";
export const CORRUPT_JOURNALS =
  "The journals' sequence numbers match no single consistency group, so they hold no consistent copy.";

/**
 * Once a cascade's source is sound again, one group may have formed unseen and another be on its
 * way. Only the third is certain to have begun afterwards.
 */
const GROUPS_AFTER_DOUBT = 3;

function weighStopped(evidence: Image, pairs: Tally): Evidence {
  if (pairs.running > 0) return { kind: "copying" };
  if (evidence.verdict !== "Yes" || evidence.opened) return evidence;
  if (pairs["failed-over"] > 0) return image(unknown(OPENED_OUTSIDE));
  if (!evidence.unconfirmed || !pairs.sourceHeard) return evidence;
  return pairs.causes.has("paused") || pairs.missing > 0
    ? image(no(PAUSED_OUTSIDE))
    : image(evidence);
}

function weighMirror(evidence: Evidence | undefined, { leg, pairs }: LegSurvey) {
  if (!evidence || evidence.kind === "changing" || !pairs.fresh) return evidence;
  if (evidence.kind === "image") return weighStopped(evidence, pairs);
  // The freeze that follows is judged by the last healthy reading, so that one must stand.
  if (pairs.stopped > 0) return evidence;
  if (leg.kind === "MM" && pairs.sourceHeard && pairs.synced === pairs.total) {
    return { kind: "mirroring", seenAt: pairs.seenAt, holdMs: pairs.holdMs } as const;
  }
  return pairs.copying + pairs.missing > 0 ? ({ kind: "copying" } as const) : evidence;
}

/** A host that froze every pair in time vouches for what Lockstep did not see. */
function withHostFreeze(
  evidence: Evidence | undefined,
  { leg, pairs }: LegSurvey,
  situation: Situation,
) {
  if (evidence?.kind !== "image" || evidence.verdict !== "Unknown" || !pairs.fresh) return evidence;
  const host = freezerOf(situation);
  const untouched = pairs.suspended === pairs.total && !pairs.causes.has("paused");
  if (!host || leg !== swapLegOf(situation.route) || !untouched) return evidence;
  return image(
    yes(`${hostName(host)} froze every pair while writes were held.`, host.config?.frozeAt ?? null),
  );
}

function weighJournal(
  known: Journal,
  pairs: Tally,
  { leg, journals, master, outsiders }: GroupSurvey,
  source: Recoverability | undefined,
  now: number,
): Journal {
  if (!pairs.fresh) return known;
  const masterRuns = master?.state === "running";
  const evidence = { ...known, forming: known.forming || masterRuns };
  const doubt = (why: Recoverability, awaited = 1): Journal => ({
    ...evidence,
    ...why,
    awaited: Math.max(evidence.awaited, awaited),
  });

  const moved = journals.committed !== null && journals.committed !== known.sequence;
  if (moved) evidence.sequence = journals.committed;

  // A journal that has not moved since both nearer sites fell silent is as good as it was.
  const untouched =
    source?.verdict === "Unknown" && master === undefined && journals.heard && !moved;
  if (source && source.verdict !== "Yes" && evidence.forming && !untouched) {
    const reason = `${leg.journal} is fed from ${leg.from}. ${source.reason}`;
    return doubt({ verdict: source.verdict, reason, at: null }, GROUPS_AFTER_DOUBT);
  }
  if (!journals.heard) return evidence;
  if (journals.lacking > 0) return doubt(no(NO_GROUP_YET));

  // A listing is not taken at one instant, so it can straddle groups while they are forming.
  const healthy = masterRuns && outsiders === 0 && pairs.running === pairs.total;
  if (journals.action === "corrupt" && !healthy) return doubt(no(CORRUPT_JOURNALS));

  if (moved && evidence.awaited > 0) evidence.awaited--;
  if (evidence.awaited > 0) return evidence;
  const formedAt = master?.formedAt ?? (moved ? now : known.at);
  return { ...evidence, ...yes(`${leg.journal} holds a consistency group.`, formedAt) };
}

function weighFlash(evidence: Evidence | undefined, pairs: FlashTally) {
  if (evidence?.kind !== "image" || !pairs.heard || !pairs.fresh) return evidence;
  if (evidence.verdict === "No") return evidence;
  if (pairs.invalid > 0) return image(no("The array reports that the FlashCopy has failed."));
  if (pairs.unstarted > 0) return image(no("The FlashCopy was prepared anew outside Lockstep."));
  if (!evidence.dependent) return evidence;
  if (pairs.present < pairs.total) {
    return image(no("The FlashCopy was removed before its tracks were copied."));
  }
  return { ...evidence, dependent: pairs.copying + pairs.deferred > 0 };
}

export function weigh(situation: Situation, { legs, flashes, snapshots, lost }: Survey) {
  const evidence = { ...situation.runtime.evidence };
  const soFar = { ...situation, runtime: { ...situation.runtime, evidence } };
  for (const survey of legs) {
    const { leg, pairs, groups, kept } = survey;
    const role = copyOf(leg);
    const known = evidence[role];
    if (kept) {
      evidence[role] = weighKept(known, kept, pairs);
    } else if (!groups) {
      evidence[role] = withHostFreeze(weighMirror(known, survey), survey, situation);
    } else if (known?.kind === "journal") {
      const fed = legs.some((other) => other.leg.to === leg.from);
      const source = fed ? recoverabilityOf(soFar, leg.from) : undefined;
      evidence[role] = weighJournal(known, pairs, groups, source, situation.now);
    }
  }
  for (const { link, pairs } of flashes) evidence[link.to] = weighFlash(evidence[link.to], pairs);
  if (snapshots) evidence.H1 = weighSnapshots(evidence.H1, snapshots);
  for (const { role } of snapshots ? [] : lost) {
    if (evidence[role]?.kind === "image")
      evidence[role] = image(no(`A volume of ${role} is lost.`));
  }
  return evidence;
}
