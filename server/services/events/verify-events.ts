import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import { auditMessages as says } from "@/server/domain/messages/audit";
import type { Message } from "@/server/domain/messages/message";
import type { Services } from "@/server/services/context";
import { eventsAfter, hashOf, newestEvent } from "@/server/store/event-chain";

/** Few enough that a freeze never waits long for the event loop. */
const BATCH = 500;

export const verifyInput = z.object({
  /** From an earlier check. */
  anchor: z
    .string()
    .trim()
    .regex(/^[1-9]\d{0,9}:[0-9a-f]{64}$/, "Give an anchor as a check showed it: NUMBER:HASH.")
    .optional(),
});

interface Verdict {
  /** The first entry that is wrong or gone. */
  brokenAt: number | null;
  /** The newest entry of an unbroken chain. */
  anchor: string | null;
  messages: Message[];
}

const broken = (say: (id: number) => Message, id: number): Verdict => ({
  brokenAt: id,
  anchor: null,
  messages: [say(id)],
});

export async function verifyEvents(
  { db, events }: Pick<Services, "db" | "events">,
  input: z.output<typeof verifyInput>,
): Promise<Verdict> {
  const [anchorId, anchorHash] = [parseInt(input.anchor ?? "0"), input.anchor?.slice(-64)];
  let last = { id: 0, hash: "" };
  let checked = 0;
  let hasMetAnchor = false;

  for (let isDone = false; !isDone;) {
    await nextTurn();
    const batch = await eventsAfter(db, last.id, BATCH);
    isDone = batch.length < BATCH;
    for (const event of batch) {
      if (event.id > last.id + 1) {
        // Pruning takes only what is further back than the log's length, so more is a loss.
        const oldestKept = ((await newestEvent(db))?.id ?? 0) - events.eventsKept + 1;
        if (event.id > oldestKept) return broken(says.missing, Math.max(last.id + 1, oldestKept));
      } else if (event.previousHash !== last.hash) return broken(says.unlinked, event.id);
      if (hashOf(event) !== event.hash) return broken(says.altered, event.id);
      if (event.id === anchorId && event.hash !== anchorHash) {
        return broken(says.rewritten, event.id);
      }
      hasMetAnchor ||= event.id === anchorId;
      last = event;
      checked++;
    }
  }

  if (anchorId > last.id) return broken(says.missing, last.id + 1);
  if (checked === 0) return { brokenAt: null, anchor: null, messages: [says.empty()] };
  const anchor = `${last.id}:${last.hash}`;
  const ofAnchor = anchorHash
    ? [(hasMetAnchor ? says.anchorHolds : says.anchorPruned)(anchorId)]
    : [];
  return { brokenAt: null, anchor, messages: [...ofAnchor, says.intact(checked, anchor)] };
}
