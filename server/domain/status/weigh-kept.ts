/** The evidence for a mirror that its arrays keep consistent. The target gives it. */
import type { KeptSurvey, SideSurvey } from "./kept-survey";
import { OPENED_OUTSIDE } from "./recoverability";
import { no, unknown, yes, type Evidence, type Kept } from "./runtime";
import type { Tally } from "./tally";

export const NOT_YET_COPIED = no(
  "The pairs have yet to catch up and join their consistency group.",
);

const isTorn = ({ ends }: SideSurvey) => ends.some(({ consistent }) => consistent === false);

/** Pairs that have just joined each hold an image of their own, until the group's next one. */
function stillAwaited(awaits: Kept["awaits"], { group }: SideSurvey): Kept["awaits"] {
  if (!group || awaits === null) return awaits;
  const imageAt = group.imageAt ?? 0;
  if (awaits === "join") return imageAt;
  return imageAt === awaits ? awaits : null;
}

function firstHand(known: Kept, target: SideSurvey, { leg }: KeptSurvey, pairs: Tally): Kept {
  const { ends, group } = target;
  const awaits = stillAwaited(known.awaits, target);
  const verdict = () => {
    if (ends.length < pairs.total) return no(`Some ${leg.to} volumes have no pair on the array.`);
    if (pairs["failed-over"] > 0) return unknown(OPENED_OUTSIDE);
    if (isTorn(target) || group?.consistent === false) {
      return no(`${leg.to} is not consistent until copying to it has caught up.`);
    }
    if (!group) return no("The pairs are not all in one consistency group.");
    if (awaits !== null) return no("No image of every volume at one instant has been sent yet.");
    return group.consistent
      ? yes(`The array at ${leg.to} reports its consistency group as consistent.`, group.imageAt)
      : unknown(`The array at ${leg.to} does not say whether its group is consistent.`);
  };
  return { kind: "kept", ...verdict(), awaits, lostApart: ends.some(({ linked }) => !linked) };
}

/** What the target last said stands, for as long as the source is seen not to disturb it. */
function secondHand(known: Kept, source: SideSurvey | undefined, { leg }: KeptSurvey): Kept {
  if (known.verdict === "No") return known;
  if (!source) return { ...known, ...unknown("Neither array is answering.") };
  if (isTorn(source) || !source.group) {
    return {
      ...known,
      ...unknown(`The array at ${leg.to} is silent, and its pairs have changed.`),
    };
  }
  const { consistent, flow, imageAt, linked, fault } = source.group;
  const lostApart = known.lostApart === true || linked;
  const silent = `The array at ${leg.to} is silent`;
  const verdict = () => {
    if (consistent && flow !== "stopped" && known.awaits === null) {
      return yes(`The array at ${leg.from} reports ${leg.to} as consistent.`, imageAt);
    }
    const mayHaveResumed = leg.synchronous && !consistent && fault !== null && lostApart;
    return known.verdict === "Yes" && !mayHaveResumed
      ? yes(`${silent}. It was consistent, and nothing has been copied to it since.`, known.at)
      : unknown(`${silent}, and its source cannot vouch for it.`);
  };
  return { ...known, ...verdict(), lostApart };
}

export function weighKept(evidence: Evidence | undefined, kept: KeptSurvey, pairs: Tally) {
  if (!evidence || evidence.kind === "changing" || !pairs.fresh) return evidence;
  const { source, target } = kept;
  // What Lockstep opened stays as it was judged, unless copying to it has begun again.
  const isTarget = target?.ends.some(({ role, consistent }) => role === "target" && !consistent);
  if (evidence.kind === "image" && !isTarget && pairs.copying === 0) return evidence;

  const known: Kept =
    evidence.kind === "kept" ? evidence : { kind: "kept", ...NOT_YET_COPIED, awaits: null };
  return target ? firstHand(known, target, kept, pairs) : secondHand(known, source, kept);
}
