import { z } from "zod";
import { textCell } from "@/server/domain/csv/cells";
import type { ServiceContext } from "@/server/services/context";
import { eventsAfter } from "@/server/store/event-chain";
import type { Event } from "@/server/store/generated/client";

const PART_ROWS = 1_000;

const COLUMNS: Record<string, (event: Event) => string | number> = {
  Entry: ({ id }) => id,
  Time: ({ at }) => at.toISOString(),
  Severity: ({ severity }) => textCell(severity),
  "Message ID": ({ messageId }) => textCell(messageId),
  Event: ({ text }) => textCell(text),
  User: ({ user }) => textCell(user ?? ""),
  Address: ({ address }) => address?.replace(/[^\w.:%]/g, "") ?? "",
  Session: ({ sessionName }) => textCell(sessionName ?? ""),
  Anchor: ({ id, hash }) => textCell(`${id}:${hash}`),
};

const line = (cells: (string | number)[]) => `${cells.join()}\r\n`;

/** The mark tells Excel that the file is UTF-8. */
const HEADER = `\uFEFF${line(Object.keys(COLUMNS))}`;

export const exportInput = z.object({ after: z.int32().min(0).default(0) });

/** One part of the file. `next` is the `after` of the following part, or null at the end. */
export async function exportEvents(
  { db }: ServiceContext,
  { after }: z.output<typeof exportInput>,
) {
  const events = await eventsAfter(db, after, PART_ROWS);
  const lines = events.map((event) => line(Object.values(COLUMNS).map((cell) => cell(event))));
  return {
    text: (after === 0 ? HEADER : "") + lines.join(""),
    entries: events.length,
    next: events[PART_ROWS - 1]?.id ?? null,
  };
}
