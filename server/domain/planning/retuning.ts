import { hostFlashes, isJournalLeg, isKeptLeg } from "@/server/domain/session-types/definition";
import { copyRateOf, paceOf, tuningOf } from "@/server/domain/session-types/options";
import type { SessionOptions } from "@/server/domain/session-types/options";
import type { Step } from "@/server/domain/session-types/steps";
import type { Evidence } from "@/server/domain/status/runtime";
import type { Situation } from "@/server/domain/status/survey";

/** The steps that put changed options into effect on copies that are running. */
export function planRetuning(situation: Situation, before: SessionOptions): Step[] {
  const { type, route, runtime, options } = situation;
  const changed = (of: (options: SessionOptions) => unknown) =>
    JSON.stringify(of(before)) !== JSON.stringify(of(options));
  const isForming = (journal: Evidence | undefined) =>
    journal?.kind === "journal" && journal.forming;
  return [
    ...route.legs
      .filter(isJournalLeg)
      .filter((leg) => isForming(runtime.evidence[leg.journal]))
      .filter((leg) => changed((of) => tuningOf(of, leg)))
      .map((leg): Step => ({ do: "start-groups", leg })),
    ...route.legs
      .filter(isKeptLeg)
      .filter(({ scheduled }) => scheduled && changed(paceOf))
      .map((leg): Step => ({ do: "pace", leg })),
    ...hostFlashes(type)
      .filter((link) => runtime.evidence[link.to] && changed((of) => copyRateOf(of, link)))
      .map((link): Step => ({ do: "set-rate", link })),
  ];
}
