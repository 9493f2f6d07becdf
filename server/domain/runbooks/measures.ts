/** What a run shows of recovery, from the engine's journals and the arrays' readings. */
import type { Run } from "@/server/domain/planning/run";
import type { Transition } from "@/server/domain/session-types/definition";
import type { StepName } from "@/server/domain/session-types/steps";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import type { Situation } from "@/server/domain/status/survey";
import { isPracticeCopy } from "./drill";
import type { Entry, MadeCopy, RunbookRun } from "./run";
import { sessionOf } from "./steps";

const STOPS_A_MIRROR: StepName[] = ["freeze", "drain", "pause", "pause-groups", "stop-mirror"];
const OPENS_A_TARGET: StepName[] = ["failover", "open"];

export const stoppedAtOf = ({ steps }: Run) =>
  steps.find(({ step }) => [...STOPS_A_MIRROR, ...OPENS_A_TARGET].includes(step.do))?.startedAt ??
  undefined;

/** For a command that has just ended: a Flash, a Recover or a HyperSwap. */
export function copyMadeBy(command: Run, situation: Situation): MadeCopy | undefined {
  const steps: Transition["steps"] = command.steps.map(({ step }) => step);
  const flash = command.steps.findLast(
    ({ step }) => step.do === "flash" || step.do === "start-flash",
  );
  const movesHost = /^(Recover|HyperSwap)/.test(command.command);
  const flashed = flash && "link" in flash.step ? flash.step.link.to : undefined;
  const role = movesHost ? situation.route.host : flashed;
  const readyAt = movesHost ? command.endedAt : flash?.endedAt;
  if (!role || !readyAt) return undefined;
  const isPractice = isPracticeCopy({ steps });
  return { ...recoverabilityOf(situation, role), role, isPractice, readyAt };
}

/** To a tenth of a second, or from two minutes on to a second. */
export function spanOf(ms: number): string {
  if (ms < 120_000) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export interface Gap {
  from: number;
  /** Null if no step saw it Prepared again. */
  to: number | null;
}

export interface Measures {
  /** Each with the time from the session's first command, or its last copy, until it was usable. */
  copies: (MadeCopy & { tookMs: number })[];
  /** From each stop of the mirror until the arrays showed the session Prepared again. */
  gaps: Gap[];
  /** A step saw it Prepared after its last command. */
  isProtected: boolean;
}

const seesProtection = ({ step, state }: Entry) =>
  state === "done" &&
  (step.do === "wait-state" ? step.state === "Prepared" : step.do.startsWith("wait-"));

export function measuresOf({ entries }: Pick<RunbookRun, "entries">, session: string): Measures {
  const measures: Measures = { copies: [], gaps: [], isProtected: false };
  let began: number | null = null;
  for (const entry of entries.filter(({ step }) => sessionOf(step) === session)) {
    const { stoppedAt, copy } = entry;
    const open = measures.gaps.find(({ to }) => to === null);
    if (stoppedAt !== undefined && !open) measures.gaps.push({ from: stoppedAt, to: null });
    if (entry.actions) [began, measures.isProtected] = [began ?? entry.startedAt, false];
    if (copy) measures.copies.push({ ...copy, tookMs: copy.readyAt - (began ?? copy.readyAt) });
    if (copy || seesProtection(entry)) began = null;
    if (!seesProtection(entry)) continue;
    measures.isProtected = true;
    if (open) open.to = entry.endedAt;
  }
  return measures;
}

/** Any run that made a consistent practice copy, and then saw protection resume, is a drill. */
export function drillIn(run: Pick<RunbookRun, "entries">, session: string) {
  const { copies, gaps, isProtected } = measuresOf(run, session);
  const copy = copies.findLast(({ isPractice }) => isPractice);
  if (copy?.verdict !== "Yes" || !isProtected) return undefined;
  const pausedMs = gaps.reduce((sum, { from, to }) => sum + ((to ?? from) - from), 0);
  return { at: copy.readyAt, recoverMs: copy.tookMs, pausedMs };
}
