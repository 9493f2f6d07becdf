import { rpoMessages } from "@/server/domain/messages/rpo";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { Alarm, limitOf, THRESHOLDS } from "@/server/domain/rpo/alarm";
import type { GlobalMirrorView } from "@/server/domain/views";
import type { Session } from "@/server/engine/session";
import type { Database } from "@/server/store/database";
import { groupIntervalSeconds } from "./role-pairs";

const PASSED = { warning: sessionMessages.exposureHigh, severe: sessionMessages.exposureSevere };

const PASSED_IDS = THRESHOLDS.map((threshold) => PASSED[threshold]("", 0).id);
const ENDED_IDS = [rpoMessages.backUnder("").id, rpoMessages.alertEnded("").id];

/** The event log says what has been raised, so a restart neither repeats nor forgets an alert. */
export async function restoreAlarm(db: Database, sessionId: string): Promise<Alarm> {
  const latest = await db.event.findMany({
    where: { sessionId, messageId: { in: [...PASSED_IDS, ...ENDED_IDS] } },
    orderBy: { id: "desc" },
    take: THRESHOLDS.length,
  });
  const ended = latest.findIndex(({ messageId }) => ENDED_IDS.includes(messageId));
  const open = latest.slice(0, ended < 0 ? undefined : ended).map(({ messageId }) => messageId);
  return new Alarm(THRESHOLDS.filter((_, at) => open.some((id) => id === PASSED_IDS[at])));
}

/** The events that a look at a session calls for. */
export function alertsOf(session: Session, alarm: Alarm, view: GlobalMirrorView | null) {
  const { name } = session;
  if (!view) return alarm.end() ? [rpoMessages.alertEnded(name)] : [];
  return alarm
    .see(view, groupIntervalSeconds(session) * 1000, Date.now())
    .map((news) =>
      news === "under" ? rpoMessages.backUnder(name) : PASSED[news](name, limitOf(view, news) ?? 0),
    );
}
