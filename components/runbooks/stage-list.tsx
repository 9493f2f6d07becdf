import type { ReactNode } from "react";
import { describeStep, sessionOf, type NumberedStep } from "@/server/domain/runbooks/steps";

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
            <h3 className="mb-1.5 shrink-0 font-semibold wrap-anywhere md:w-44">{name}</h3>
            <ol aria-label={name} className="min-w-0 grow space-y-2">
              {own.map((one) => (
                <li key={one.number} className="flex gap-2">
                  <span className="text-muted min-w-5 shrink-0 text-right tabular-nums">
                    {one.number}
                  </span>
                  {mark?.(one)}
                  <div className="min-w-0 grow space-y-1 wrap-anywhere">
                    <div className="flex flex-wrap justify-between gap-x-4">
                      <p>
                        {"session" in one.step && (
                          <span className="font-medium">{sessionOf(one.step)}: </span>
                        )}
                        {describeStep(one.step)}
                      </p>
                      {aside && (
                        <p className="text-muted text-xs leading-5 tabular-nums">{aside(one)}</p>
                      )}
                    </div>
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
