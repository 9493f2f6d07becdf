import { z } from "zod";
import { oneLine } from "@/server/domain/text-input";
import { AWAITED_STATES, LIMITS, USUAL_WAIT_MINUTES, type RunbookStep } from "./steps";

/** Of a runbook, a stage, a schedule or a webhook. */
export const givenName = oneLine(100).min(1, "Enter a name.");

export const sessionName = oneLine(250).min(1, "Choose a session.");

const session = sessionName;
const minutes = z.int().min(1).max(LIMITS.waitMinutes).default(USUAL_WAIT_MINUTES);
const kind = <const Kind extends string, Shape extends z.ZodRawShape>(name: Kind, shape: Shape) =>
  z.strictObject({ do: z.literal(name), ...shape });

const step = z.discriminatedUnion("do", [
  kind("command", { session, command: oneLine(64).min(1, "Choose a command.") }),
  kind("wait-state", { session, state: z.enum(AWAITED_STATES), minutes }),
  kind("wait-rpo", { session, seconds: z.int().min(1).max(86_400), minutes }),
  kind("wait-writes", { session, minutes }),
  kind("check", { session }),
  kind("prune", { session, keep: z.int().min(1).max(1_000) }),
  kind("pause", { text: oneLine(500).min(1, "Say what the person must do.") }),
  kind("webhook", { webhook: oneLine(100).min(1, "Choose a webhook.") }),
]) satisfies z.ZodType<RunbookStep>;

const stage = z.strictObject({
  name: givenName,
  steps: z.array(step).min(1, "Give the stage a step, or remove it.").max(LIMITS.steps),
});

export const stages = z
  .array(stage)
  .min(1, "Add a stage.")
  .max(LIMITS.stages)
  .refine(
    (all) => all.reduce((sum, { steps }) => sum + steps.length, 0) <= LIMITS.steps,
    `A runbook has at most ${LIMITS.steps} steps.`,
  );
