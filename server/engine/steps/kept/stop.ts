/** Stopping a group, and making its target writable. */
import type { StepOf } from "@/server/domain/session-types/steps";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { image } from "@/server/domain/status/runtime";
import { count, listed } from "@/server/domain/words";
import { refuseIf, type Work } from "@/server/engine/steps/work";
import { needVolumes } from "./checks";
import { ifAny, mirrorOf } from "./sides";

export async function stopMirror({ leg, atSourceOnly }: StepOf<"stop-mirror">, work: Work) {
  const { source, target } = mirrorOf(work, leg);
  if (source.reading) {
    // One that a fault stopped may start again by itself, unless it is told to stop.
    const live = source.units.filter(
      ({ role, flow, fault }) => role === "source" && (flow !== "stopped" || fault),
    );
    await ifAny(live, (units) => source.driver().stop(units));
  } else if (!atSourceOnly) {
    work.need(leg.to);
    const running = target.units.filter(
      ({ role, flow }) => role === "target" && flow !== "stopped",
    );
    await ifAny(running, (units) => target.driver().stop(units));
  }
}

export async function open({ leg }: StepOf<"open">, work: Work) {
  needVolumes(work, leg.to);
  const targets = () => mirrorOf(work, leg).target.ends.filter(({ role }) => role === "target");
  const shut = targets()
    .filter(({ canOpen }) => !canOpen)
    .map(({ volume }) => volume);
  refuseIf(
    shut.length > 0 &&
      `The array will not open ${count(shut.length, "volume")} in mid-copy (${listed(shut)}), so none was opened. Start to finish the copy, or remove those copy sets.`,
  );

  const verdict = recoverabilityOf(work.situation, leg.to);
  await work.setEvidence(leg.to, {
    ...image({ ...verdict, at: verdict.at ?? Date.now() }),
    opened: true,
  });
  const { target } = mirrorOf(work, leg);
  await ifAny(
    target.units.filter(({ role }) => role === "target"),
    (units) => target.driver().open(units),
  );
  await work.look();
  work.need(leg.to);
  refuseIf(targets().length > 0 && `Some ${leg.to} volumes are still targets after the failover.`);
}
