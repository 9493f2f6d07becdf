import type { VolumeId } from "@/server/domain/ids";
import { driverMessages } from "@/server/domain/messages/drivers";
import { toMessage } from "@/server/domain/messages/message";
import { ArrayError } from "./contract";

const QUOTED_ERRORS = 3;

export function refusal(errors: string[], byTarget?: Map<VolumeId, string>) {
  const more = errors.length > QUOTED_ERRORS ? ` (and ${errors.length - QUOTED_ERRORS} more)` : "";
  const words = errors.slice(0, QUOTED_ERRORS).join(" ") + more;
  return new ArrayError("refused", driverMessages.refused(words), byTarget);
}

/** The array's words if it refused a change, and null if it made it. */
export type Objection = string | null;

export interface Batch<Item> {
  change(item: Item): Promise<Objection>;
  /** The volume under which an item's refusal is reported. */
  targetOf?: (item: Item) => VolumeId | null;
  /** Reads the array again after a refusal, which is no error for an item that is as it should be. */
  review?: () => Promise<(item: Item) => boolean>;
}

/** For arrays that take one object at a time: tries every item, and then reports those refused. */
export async function changeEach<Item>(items: Item[], batch: Batch<Item>): Promise<void> {
  let refused: { item: Item; words: string }[] = [];
  for (const [index, item] of items.entries()) {
    const words = await batch.change(item).catch((error: unknown) => {
      const isPartlyDone = error instanceof ArrayError && index > refused.length;
      if (!isPartlyDone || error.failure !== "unreachable") throw error;
      throw new ArrayError("unknown", toMessage(error));
    });
    if (words !== null) refused.push({ item, words });
  }
  if (refused.length > 0 && batch.review) {
    const isDone = await batch.review();
    refused = refused.filter(({ item }) => !isDone(item));
  }
  if (refused.length === 0) return;

  const byTarget = new Map<VolumeId, string>();
  for (const { item, words } of refused) {
    const target = batch.targetOf?.(item);
    if (target) byTarget.set(target, words);
  }
  throw refusal([...new Set(refused.map(({ words }) => words))], byTarget);
}

/** Throws the objection, if there is one. */
export function heed(objection: Objection): void {
  if (objection !== null) throw refusal([objection]);
}

export const isRefusal = (error: unknown): error is ArrayError =>
  error instanceof ArrayError && error.failure === "refused";
