import { describeOverwrites } from "@/server/domain/planning/preview";
import type { Forecast } from "./dry-run";
import { nameStep } from "./steps";

/** A line for each step that whoever confirms or approves a run should know of. */
export const consequencesOf = (forecasts: readonly Forecast[]): string[] =>
  forecasts
    .filter(({ destructive, warnings }) => destructive || warnings.length > 0)
    .map((one) =>
      [`${nameStep(one)}.`, ...describeOverwrites(one.overwrites), ...one.warnings].join(" "),
    );
