import { sameData, type Image } from "./image";

export interface Copy {
  volume: string;
  image: Image;
}

export type Verdict = { consistent: true; write: number } | { consistent: false; reason: string };

/** Says whether volumes hold every write up to some number, and none after it. */
export function check(copies: Copy[]): Verdict {
  let rest = copies.toSorted((a, b) => b.image.lastWrite - a.image.lastWrite);
  const write = rest[0]?.image.lastWrite ?? 0;
  // Applications do not depend on each other, so each is judged alone, newest first.
  while (rest[0]) {
    const outcome = checkRun(rest[0].image, rest);
    if (typeof outcome === "string") return { consistent: false, reason: outcome };
    rest = outcome;
  }
  return { consistent: true, write };
}

/** Checks the application that wrote `newest`. Gives a fault, or the copies it had no part in. */
function checkRun(newest: Image, copies: Copy[]): string | Copy[] {
  const tip = newest.writer;
  const isOurs = ({ image }: Copy) => image.writer?.run === tip?.run;
  const ours = copies.filter(isOurs);
  const torn = ours.find(({ image }) => image.torn);
  if (torn) return `${torn.volume} is partly copied`;
  if (!tip) return [];

  const lacks = ({ volume }: Copy) =>
    `${volume} lacks a write that write ${newest.lastWrite} depends on`;
  const due = (position: number) => (position <= tip.position ? tip.count : tip.count - 1);
  const behind = ours.find(
    ({ image: { writer } }) => writer && writer.count < due(writer.position),
  );
  if (behind) return lacks(behind);

  // A volume that the application had not reached yet must hold what it found there.
  const seen = new Set(ours.map(({ image }) => image.writer?.position));
  const others = copies.filter((copy) => !isOurs(copy));
  let isAnyMissing = false;
  for (const [position, found] of tip.run.found.entries()) {
    if (seen.has(position)) continue;
    const index = due(position) === 0 ? others.findLastIndex((o) => sameData(o.image, found)) : -1;
    if (index < 0) isAnyMissing = true;
    else others.splice(index, 1);
  }
  // With one of the application's volumes missing, a stranger may be a stale copy of it.
  return isAnyMissing && others[0] ? lacks(others[0]) : others;
}
