import type { Arrays, Flash } from "@/server/domain/readings";
import type { Batch } from "./membership";
import { flashOf } from "./records";

/** A journal that has never been in a group has this number. */
const UNUSED_SEQUENCE = 0;
/** The number that Recover gives the image that it puts back in a journal. */
export const RESTORED_SEQUENCE = 1;

export type JournalAction = "none" | "revert" | "commit" | "corrupt";

/** Global Mirror's recovery table: what makes a set of journals show one consistency group. */
export function journalAction(
  journals: readonly Pick<Flash, "sequence" | "revertible">[],
): JournalAction {
  const numbers = (revertible: boolean) =>
    new Set(journals.filter((one) => one.revertible === revertible).map((one) => one.sequence));
  const [open, closed] = [numbers(true), numbers(false)];
  if (open.size > 1 || closed.size > 1) return "corrupt";
  if (open.size === 0) return "none";
  // One volume is committed only after all have the new number.
  return [...open].some((number) => closed.has(number)) ? "commit" : "revert";
}

export interface JournalTally {
  /** The relationships that have been in a group. */
  used: Flash[];
  /** The copy sets that have none. */
  lacking: number;
  action: JournalAction;
  /** The group that every volume holds for certain, if the table shows one. */
  committed: number | null;
  heard: boolean;
  fresh: boolean;
}

export function tallyJournals(batches: Batch[], arrays: Arrays): JournalTally {
  const all = batches.flatMap(({ source, pairs }) => {
    const { reading } = arrays(source);
    return pairs.map((pair) => flashOf(reading, pair));
  });
  const used = all.filter(
    (flash): flash is Flash => flash !== undefined && flash.sequence !== UNUSED_SEQUENCE,
  );
  const action = used.every(({ valid }) => valid) ? journalAction(used) : "corrupt";
  const lacking = all.length - used.length;
  const whole = lacking === 0 && (action === "none" || action === "commit");
  const views = batches.map(({ source }) => arrays(source));
  return {
    used,
    lacking,
    action,
    committed: whole ? (used[0]?.sequence ?? null) : null,
    heard: views.every(({ reading }) => reading),
    fresh: views.every(({ fresh }) => fresh),
  };
}
