/** The journal of one run. It is stored before and after each step. */
import type { Role } from "@/server/domain/roles";
import type { State } from "@/server/domain/session-types/definition";
import type { Recoverability, Status, StepView } from "@/server/domain/views";
import type { Forecast, Terms } from "./dry-run";
import { nameStep, sessionOf, type NumberedStep } from "./steps";

/** "Waiting" is for a person. A run that has Failed can be resumed. */
export const RUN_STATES = ["Running", "Waiting", "Failed", "Cancelled", "Completed"] as const;
export type RunState = (typeof RUN_STATES)[number];

export const UNDER_WAY: RunState[] = ["Running", "Waiting"];

export interface RunFinding {
  severity: string;
  text: string;
  remedy: string;
}

/** A copy that a command made usable, as the arrays showed it afterwards. */
export interface MadeCopy extends Recoverability {
  role: Role;
  isPractice: boolean;
  readyAt: number;
}

export interface Entry extends NumberedStep, Omit<StepView, "title"> {
  terms: Terms | null;
  /** Of the engine's journal. It is stored first, so that a restart can tell if it was issued. */
  commandId?: string;
  /** The command's own steps. */
  actions?: StepView[];
  /** When the command began to stop a mirror. */
  stoppedAt?: number;
  copy?: MadeCopy;
  findings?: RunFinding[];
}

/** A session as the run left it. */
export interface Closing {
  name: string;
  typeName: string;
  copySets: number;
  systems: string[];
  state: State;
  status: Status;
  recoverable: Recoverability;
  findings: RunFinding[];
}

/** Who a run acts as, and on whose word. */
export interface Mandate {
  user: string;
  address: string | null;
  /** The second person, under dual control. */
  approvedBy: string | null;
  /** The schedule that started it, until a person resumes it. */
  schedule: string | null;
}

export function consentIn({ approvedBy, schedule }: Mandate): string {
  const approval = approvedBy ? `, with the approval of ${approvedBy}` : "";
  return schedule ? `by the schedule ${schedule}${approval}` : `as confirmed${approval}`;
}

export interface RunbookRun {
  id: number;
  kind: "runbook" | "drill";
  /** The runbook's name, or for a drill the session's. */
  name: string;
  description: string;
  stages: string[];
  entries: Entry[];
  state: RunState;
  /** The first mandate. */
  origin: Mandate;
  mandate: Mandate;
  cancelledBy: string | null;
  startedAt: number;
  endedAt: number | null;
  /** What people and restarts did to it, and each failure. */
  history: { at: number; text: string }[];
  closings: Closing[];
}

export const titleOfRun = ({ kind, name }: Pick<RunbookRun, "kind" | "name">) =>
  kind === "drill" ? `Drill of ${name}` : name;

/** Such as "run 12 (Fail over)". */
export const nameRun = (run: Pick<RunbookRun, "id" | "kind" | "name">) =>
  `run ${run.id} (${titleOfRun(run)})`;

export const isOver = ({ state }: Entry) => state === "done" || state === "skipped";

/** Those that were not left out. */
export const entriesKept = ({ entries }: Pick<RunbookRun, "entries">) =>
  entries.filter(({ state }) => state !== "skipped");

export const isAtPause = ({ step, state }: Pick<Entry, "step" | "state">) =>
  step.do === "pause" && state === "running";

/** A run as a list shows it. */
export const summaryOf = (run: RunbookRun) => ({
  id: run.id,
  kind: run.kind,
  name: run.name,
  title: titleOfRun(run),
  state: run.state,
  user: run.origin.user,
  schedule: run.origin.schedule,
  startedAt: run.startedAt,
  endedAt: run.endedAt,
  steps: run.entries.length,
  stepsDone: run.entries.filter(({ state }) => state === "done").length,
  failure: failureOf(run),
});

export function failureOf({ entries }: Pick<RunbookRun, "entries">): string | null {
  const failed = entries.find(({ state }) => state === "failed");
  return failed ? `${nameStep(failed)} failed. ${failed.detail ?? ""}` : null;
}

/** The steps that have a forecast are yet to do, and the others are left out. */
export function entriesFor(
  steps: readonly (NumberedStep | Entry)[],
  forecasts: readonly Forecast[],
  whyLeftOut: string,
): Entry[] {
  const byNumber = new Map(forecasts.map((one) => [one.number, one]));
  return steps.map((before): Entry => {
    if ("state" in before && isOver(before)) return before;
    const { number, stage, step } = before;
    const fresh = { number, stage, step, detail: null, startedAt: null, endedAt: null };
    const forecast = byNumber.get(number);
    if (!forecast)
      return { ...fresh, terms: null, ...before, state: "skipped", detail: whyLeftOut };
    // Protection has been down since the attempt that failed.
    const stoppedAt = "state" in before ? before.stoppedAt : undefined;
    return { ...fresh, state: "pending", terms: forecast.terms, stoppedAt };
  });
}

/** A stage's lanes run side by side: one for each session, and one for each other step. */
export function lanesOf(entries: readonly Entry[], stage: number): Entry[][] {
  const lanes = new Map<string | number, Entry[]>();
  for (const entry of entries.filter((one) => one.stage === stage)) {
    const key = sessionOf(entry.step) ?? entry.number;
    lanes.set(key, [...(lanes.get(key) ?? []), entry]);
  }
  return [...lanes.values()];
}

/** A wait that was broken off goes back to pending, as if it had not begun. */
export function endRun(run: RunbookRun, now: number): void {
  for (const entry of run.entries.filter(({ state }) => state === "running")) {
    [entry.state, entry.detail, entry.startedAt] = ["pending", null, null];
  }
  run.state = run.cancelledBy ? "Cancelled" : failureOf(run) ? "Failed" : "Completed";
  run.endedAt = now;
}

/** Stops a run whose journal may be old, so that a person decides whether it goes on. */
export function doubt(run: RunbookRun, why: string, now: number): void {
  const open = run.entries.filter((entry) => !isOver(entry));
  const begun = open.filter(({ state }) => state === "running");
  for (const entry of begun.length > 0 ? begun : open.slice(0, 1)) {
    [entry.state, entry.detail] = ["failed", why];
  }
  endRun(run, now);
  run.history.push({ at: now, text: why });
}
