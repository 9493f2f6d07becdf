import type { VolumeId } from "@/server/domain/ids";
import type { Transition } from "@/server/domain/session-types/definition";
import { titleOf, type Step } from "@/server/domain/session-types/steps";
import type { RunView, StepView } from "@/server/domain/views";

export interface Removal {
  h1s: VolumeId[];
  /** A step that fails does not keep the copy sets in the session. */
  force: boolean;
  /** Other copy sets stay, so the steps act on these alone. */
  partial: boolean;
}

/** The journal of one command. It is stored before and after each step. */
export interface Run extends Omit<RunView, "steps">, Pick<Transition, "during" | "aside"> {
  steps: (StepView & { step: Step })[];
  removal?: Removal;
}

export type Order = Pick<Run, "command" | "during" | "aside" | "removal" | "swap"> & {
  steps: readonly Step[];
  /** For its journal, from a caller that must find it again after a restart. */
  id?: string;
};

export const newRun = (order: Order, id: string, user: string, now: number): Run => ({
  id,
  user,
  command: order.command,
  during: order.during,
  aside: order.aside,
  removal: order.removal,
  swap: order.swap,
  startedAt: now,
  endedAt: null,
  state: "running",
  steps: order.steps.map((step) => {
    const title = titleOf(step);
    return { step, title, state: "pending", detail: null, startedAt: null, endedAt: null };
  }),
});

export const nextStep = ({ steps }: Run) =>
  steps.find(({ state }) => state === "pending" || state === "running");

/** Such as Suspend in a DS Metro Mirror. Like an automatic freeze, it does not need the store. */
export const onlyFreezes = ({ steps }: Run) =>
  steps.length > 0 && steps.every(({ step }) => step.do === "freeze" || step.do === "release");

export const runView = ({
  id,
  command,
  user,
  startedAt,
  endedAt,
  state,
  swap,
  steps,
}: Run): RunView => ({
  id,
  command,
  user,
  startedAt,
  endedAt,
  state,
  swap,
  steps: steps.map(({ title, state, detail, startedAt, endedAt }) => {
    return { title, state, detail, startedAt, endedAt };
  }),
});

export function failureOf(run: Run | null): string | null {
  const step = run?.state === "failed" && run.steps.findLast(({ state }) => state === "failed");
  return step ? `${run.command} failed at "${step.title}". ${step.detail ?? ""}` : null;
}
