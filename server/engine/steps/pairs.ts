import type { Batch } from "@/server/domain/status/membership";
import type { Records } from "@/server/domain/status/records";
import { isRefusal } from "@/server/drivers/refusals";
import { type Work } from "./work";

export const pairsOf = (records: readonly Records[]) => records.map(({ pair }) => pair);

/**
 * Pauses or removes pairs over their link where that works, and otherwise at each end that has a
 * record. The source goes first: one that finds its target gone holds writes.
 */
export async function atBothEnds(
  work: Work,
  batch: Batch,
  action: "pause" | "remove",
  records: readonly Records[],
) {
  const whole = records.filter(({ atSource, atTarget }) => atSource && atTarget);
  let alone = records.filter(({ atSource, atTarget }) => !atSource || !atTarget);
  try {
    if (whole.length > 0) await work.driver(batch.source).mirrors[action](pairsOf(whole), "both");
  } catch (error) {
    if (!isRefusal(error)) throw error;
    alone = [...alone, ...whole.filter(({ pair }) => error.refusals.has(pair.target))];
  }

  const atSource = alone.filter((one) => one.atSource);
  // A source that is paused sends nothing more, whatever its target believes.
  const atTarget = alone.filter((one) => one.atTarget && (action === "remove" || !one.atSource));
  if (atSource.length > 0) {
    await work.driver(batch.source).mirrors[action](pairsOf(atSource), "source");
  }
  if (atTarget.length > 0) {
    await work.driver(batch.target).mirrors[action](pairsOf(atTarget), "target");
  }
}
