import { z } from "zod";
import type { Severity } from "@/server/domain/messages/message";
import { paging, searchText } from "@/server/domain/paging";
import { findSession } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { findEvents } from "@/server/store/event-queries";

const time = z
  .int()
  .min(0)
  .max(Date.UTC(9999, 11, 31));

export const listEventsInput = paging.extend({
  /** Events sort by time alone, newest first unless this is false. */
  descending: z.boolean().default(true),
  session: z.string().max(250).optional(),
  severities: z
    .array(z.enum(["info", "warning", "error"]))
    .min(1)
    .max(3)
    .optional(),
  user: z.string().trim().max(250).optional(),
  search: searchText,
  from: time.optional(),
  to: time.optional(),
});

export async function listEvents(context: ServiceContext, input: z.output<typeof listEventsInput>) {
  // A session that exists has only its own events, not those of a deleted one of the same name.
  const session = findSession(context, input.session);
  const ofSession = session ? { sessionId: session.id } : { sessionName: input.session };
  const { rows, total } = await findEvents(context.db, { ...input, ...ofSession });
  return {
    total,
    rows: rows.map(({ id, at, severity, messageId, text, user, address, sessionName }) => ({
      id,
      at: at.getTime(),
      severity: severity as Severity,
      messageId,
      text,
      user,
      address,
      session: sessionName,
    })),
  };
}
