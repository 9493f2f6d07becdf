import type { ReactNode } from "react";
import {
  describeStep,
  sessionOf,
  type NumberedStep,
  type RunbookStep,
} from "@/server/domain/runbooks/steps";

/** In a list, a pause or a webhook looks as if the steps below it waited for it. */
export function Beside({ step, among }: { step: RunbookStep; among: number }) {
  if ("session" in step || among === 1) return null;
  return (
    <p className="text-muted basis-full text-xs">
      It runs at the same time as the other steps of this stage.
    </p>
  );
}

interface StageListProps<Step> {
  stages: readonly string[];
  steps: readonly Step[];
  /** In front of a step, at its end, and under it. */
  mark?: (step: Step) => ReactNode;
  aside?: (step: Step) => ReactNode;
  more?: (step: Step) => ReactNode;
}

/** A runbook's steps under their stages, as written, as foreseen or as run. */
export function StageList<Step extends NumberedStep>(props: StageListProps<Step>) {
  const { stages, steps, mark, aside, more } = props;
  return (
    <ol aria-label="Stages" className="divide-line divide-y">
      {stages.map((name, stage) => {
        const own = steps.filter((one) => one.stage === stage);
        if (own.length === 0) return null;
        return (
          <li key={stage} className="gap-4 py-3 first:pt-0 last:pb-0 md:flex">
            <h3 className="shrink-0 font-semibold wrap-anywhere max-md:mb-1.5 md:w-44">{name}</h3>
            <ol aria-label={name} className="min-w-0 grow space-y-2">
              {own.map((one) => (
                <li key={one.number} className="flex gap-2">
                  <span className="text-muted min-w-5 shrink-0 text-right tabular-nums">
                    {one.number}
                  </span>
                  {mark?.(one)}
                  <div className="min-w-0 grow space-y-1 wrap-anywhere">
                    <div className="flex justify-between gap-x-4 max-sm:flex-wrap">
                      <p>
                        {"session" in one.step && (
                          <span className="font-medium">{sessionOf(one.step)}: </span>
                        )}
                        {describeStep(one.step)}
                      </p>
                      {aside && (
                        <p className="text-muted text-xs leading-5 tabular-nums sm:shrink-0">
                          {aside(one)}
                        </p>
                      )}
                    </div>
                    <Beside step={one.step} among={own.length} />
                    {more?.(one)}
                  </div>
                </li>
              ))}
            </ol>
          </li>
        );
      })}
    </ol>
  );
}
