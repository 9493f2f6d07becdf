/** What a runbook is made of. This file loads no zod, so that csmcli and the pages can import it. */
import type { State } from "@/server/domain/session-types/definition";
import { count } from "@/server/domain/words";

/** The states that a session stays in. */
export const AWAITED_STATES = [
  "Prepared",
  "Suspended",
  "SuspendedH1H3",
  "SuspendedH2H3",
  "Target Available",
  "Defined",
] as const satisfies State[];

/** Steps are stored, so released ones keep their names. `minutes` is when a wait gives up. */
export type RunbookStep =
  | { do: "command"; session: string; command: string }
  | { do: "wait-state"; session: string; state: (typeof AWAITED_STATES)[number]; minutes: number }
  | { do: "wait-rpo"; session: string; seconds: number; minutes: number }
  | { do: "wait-writes"; session: string; minutes: number }
  | { do: "check"; session: string }
  | { do: "prune"; session: string; keep: number }
  | { do: "pause"; text: string }
  | { do: "webhook"; webhook: string };

export type StepKind = RunbookStep["do"];
export type StepOfKind<Kind extends StepKind> = Extract<RunbookStep, { do: Kind }>;
export type SessionStep = Extract<RunbookStep, { session: string }>;

export interface Stage {
  name: string;
  steps: RunbookStep[];
}

export const STEP_KINDS: Record<StepKind, string> = {
  command: "Session command",
  "wait-state": "Wait for a state",
  "wait-rpo": "Wait for an RPO",
  "wait-writes": "Wait for the last writes",
  check: "Readiness check",
  prune: "Delete old snapshots",
  pause: "Pause for a person",
  webhook: "Webhook",
};

export const USUAL_WAIT_MINUTES = 60;
export const LIMITS = {
  stages: 50,
  steps: 1_000,
  fileBytes: 2 ** 20,
  waitMinutes: 10_080,
  runbooks: 500,
  schedules: 500,
};

export const sessionOf = (step: RunbookStep) => ("session" in step ? step.session : undefined);

/** Each once, in the order of their first steps. */
export const sessionsIn = (steps: readonly { step: RunbookStep }[]) => [
  ...new Set(steps.flatMap(({ step }) => sessionOf(step) ?? [])),
];

export interface NumberedStep {
  /** From 1, through all the stages. */
  number: number;
  /** The index of its stage. */
  stage: number;
  step: RunbookStep;
}

export const numbered = (stages: readonly Stage[]): NumberedStep[] =>
  stages
    .flatMap(({ steps }, stage) => steps.map((step) => ({ stage, step })))
    .map((placed, index) => ({ number: index + 1, ...placed }));

/** What a step does, without its session. */
export function describeStep(step: RunbookStep): string {
  switch (step.do) {
    case "command":
      return step.command;
    case "wait-state":
      return `Wait for ${step.state}`;
    case "wait-rpo":
      return `Wait for an RPO of ${count(step.seconds, "second")} or less`;
    case "wait-writes":
      return "Wait for the last writes to be copied";
    case "check":
      return "Check readiness";
    case "prune":
      return `Keep the newest ${count(step.keep, "snapshot group")}`;
    case "pause":
      return `Pause: ${step.text}`;
    case "webhook":
      return `Call the webhook ${step.webhook}`;
  }
}

/** Such as "Step 3 (payroll: Recover)". */
export const nameStep = ({ number, step }: Pick<NumberedStep, "number" | "step">) =>
  `Step ${number} (${"session" in step ? `${step.session}: ` : ""}${describeStep(step)})`;
