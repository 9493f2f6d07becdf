import type { Severity } from "@/server/domain/messages/message";
import { alertSeverityOf, conditionOf, type Condition } from "./conditions";

export interface Alert {
  /** Null for a test, and for an event that could not be stored. Neither is in a queue. */
  eventId: number | null;
  at: number;
  condition: Condition | "test";
  severity: Severity;
  messageId: string;
  session: string | null;
  text: string;
}

/** The alert that an event raises, if it raises one. */
export function alertsFor(event: Omit<Alert, "condition" | "severity">): Alert[] {
  const condition = conditionOf(event.messageId);
  return condition ? [{ ...event, condition, severity: alertSeverityOf(event.messageId) }] : [];
}

export interface Rule {
  conditions: Condition[];
  /** Empty for all. */
  sessions: string[];
}

export interface MaintenanceWindow {
  startsAt: number;
  endsAt: number;
  /** Empty for everything, including alerts that concern no session. */
  sessions: string[];
}

/** A channel with no rules gets everything. A rule's sessions narrow only alerts that have one. */
export const isWanted = ({ condition, session }: Alert, rules: Rule[]) =>
  rules.length === 0 ||
  rules.some(
    ({ conditions, sessions }) =>
      conditions.some((wanted) => wanted === condition) &&
      (session === null || sessions.length === 0 || sessions.includes(session)),
  );

export const covers = ({ sessions }: MaintenanceWindow, session: string | null) =>
  sessions.length === 0 || (session !== null && sessions.includes(session));

export const isSilenced = ({ at, session }: Alert, windows: MaintenanceWindow[]) =>
  windows.some((window) => window.startsAt <= at && at < window.endsAt && covers(window, session));
