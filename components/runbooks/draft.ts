/** A runbook while it is edited. Keys let a row keep its focus when it moves. */
import { USUAL_WAIT_MINUTES } from "@/server/domain/runbooks/steps";
import type { RunbookStep, Stage, StepKind, StepOfKind } from "@/server/domain/runbooks/steps";

export interface DraftStage {
  key: number;
  name: string;
  steps: { key: number; step: RunbookStep }[];
}

export interface Draft {
  name: string;
  description: string;
  stages: DraftStage[];
}

let lastKey = 0;

export const keyed = <Item extends object>(item: Item) => ({ ...item, key: ++lastKey });

export const draftOf = ({ name, steps }: Stage): DraftStage =>
  keyed({ name, steps: steps.map((step) => keyed({ step })) });

const stageOf = ({ name, steps }: DraftStage): Stage => ({
  name,
  steps: steps.map(({ step }) => step),
});

/** As it is saved. */
export const contentsOf = ({ name, description, stages }: Draft) => ({
  name,
  description,
  stages: stages.map(stageOf),
});

export function blankStep(kind: StepKind, session = ""): RunbookStep {
  const minutes = USUAL_WAIT_MINUTES;
  const blanks: { [Kind in StepKind]: StepOfKind<Kind> } = {
    command: { do: "command", session, command: "" },
    "wait-state": { do: "wait-state", session, state: "Prepared", minutes },
    "wait-rpo": { do: "wait-rpo", session, seconds: 30, minutes },
    "wait-writes": { do: "wait-writes", session, minutes },
    check: { do: "check", session },
    prune: { do: "prune", session, keep: 7 },
    pause: { do: "pause", text: "" },
    webhook: { do: "webhook", webhook: "" },
  };
  return blanks[kind];
}
