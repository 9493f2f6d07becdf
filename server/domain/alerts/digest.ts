import { count } from "@/server/domain/words";
import type { Alert } from "./routing";

/** One message to a receiver, for everything that was waiting. */
export interface Digest {
  /** The gravest alert, and of those the latest. */
  lead: Alert;
  /** How many alerts it stands for, dropped ones included. */
  total: number;
  conditions: Alert["condition"][];
  sessions: string[];
  /** Oldest first. An alert that was repeated stands once, at its last time. */
  entries: (Alert & { times: number })[];
  /** How many of `total` have no entry. */
  omitted: number;
}

/** One fault raises several events, which should leave together. */
export const GATHER_MS = 5_000;

const MOST_ENTRIES = 50;
const GRAVITY = { info: 0, warning: 1, error: 2 };

/** `alerts` are oldest first. `dropped` more were lost to a full queue. */
export function digestOf(alerts: [Alert, ...Alert[]], dropped = 0): Digest {
  const distinct = new Map<string, Digest["entries"][number]>();
  for (const alert of alerts) {
    const key = JSON.stringify([alert.messageId, alert.session, alert.text]);
    const times = (distinct.get(key)?.times ?? 0) + 1;
    distinct.delete(key);
    distinct.set(key, { ...alert, times });
  }
  const all = [...distinct.values()];
  const kept = new Set(
    all
      .toSorted((one, other) => GRAVITY[one.severity] - GRAVITY[other.severity])
      .slice(-MOST_ENTRIES),
  );
  const entries = all.filter((entry) => kept.has(entry));
  const total = alerts.length + dropped;
  return {
    lead: alerts.reduce((lead, next) =>
      GRAVITY[next.severity] >= GRAVITY[lead.severity] ? next : lead,
    ),
    total,
    conditions: [...new Set(alerts.map(({ condition }) => condition))],
    sessions: [...new Set(alerts.flatMap(({ session }) => session ?? []))],
    entries,
    omitted: total - entries.reduce((sum, { times }) => sum + times, 0),
  };
}

/** No line break or control character is left to end a header or forge a record. */
export const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");

/** At most `bytes` of UTF-8, cut between characters. */
export function clipped(text: string, bytes: number): string {
  const encoder = new TextEncoder();
  if (encoder.encode(text).length <= bytes) return text;
  return `${text.slice(0, encoder.encodeInto(text, new Uint8Array(bytes - 3)).read)}...`;
}

export function headlineOf({ lead, total, sessions }: Digest): string {
  const spread = sessions.length > 1 ? ` in ${count(sessions.length, "session")}` : "";
  return oneLine(total > 1 ? `${count(total, "alert")}${spread}: ${lead.text}` : lead.text);
}

const repeated = (times: number) => (times > 1 ? ` (${count(times, "time")})` : "");
const leftOut = ({ omitted }: Digest) =>
  omitted > 0 ? [`${count(omitted, "more alert is", "more alerts are")} in the event log.`] : [];

export const linesOf = (digest: Digest): string[] => [
  ...digest.entries.map(
    ({ at, messageId, text, times }) =>
      `${new Date(at).toISOString()} ${messageId} ${oneLine(text)}${repeated(times)}`,
  ),
  ...leftOut(digest),
];

/** For receivers that take one line. The newest come first, since the end may be cut off. */
export function summaryOf(digest: Digest): string {
  const others = digest.entries.toReversed().filter(({ text }) => text !== digest.lead.text);
  const isLeadLast = digest.entries.at(-1)?.text === digest.lead.text;
  const rest = others.map(({ text, times }, at) => {
    return `${at === 0 && !isLeadLast ? "Latest: " : ""}${oneLine(text)}${repeated(times)}`;
  });
  return [headlineOf(digest), ...rest, ...leftOut(digest)].join(" | ");
}
