import type { Route, SessionType, Transition } from "@/server/domain/session-types/definition";
import { USUAL_WAIT_MINUTES, type Stage } from "./steps";

/** How long a drill stands as evidence. */
export const DRILL_DAYS = 90;

export const isPracticeCopy = ({ steps }: Pick<Transition, "steps">) =>
  steps.some((step) => "of" in step && step.of === "practice");

export const practiceCopyOn = ({ transitions }: Route) => transitions.find(isPracticeCopy);

export const canPractise = ({ routes }: SessionType) => routes.some(practiceCopyOn);

export const drillStages = (session: string, command: string): Stage[] => [
  { name: "Make the practice copy", steps: [{ do: "command", session, command }] },
  {
    name: "See protection resume",
    steps: [{ do: "wait-state", session, state: "Prepared", minutes: USUAL_WAIT_MINUTES }],
  },
];
