/** The hosts' part in a HyperSwap. If a step fails, the swapper lets them resume where they were. */
import type { StepOf } from "@/server/domain/session-types/steps";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { hostName, mirrorObstacle } from "@/server/domain/swap/readiness";
import type { SwapAddress } from "@/server/drivers/host-contract";
import type { HostWatch } from "@/server/engine/host-watch";
import {
  concludeSwap,
  disableSwap,
  failuresOn,
  membersOn,
  partition,
} from "@/server/engine/swap-outcome";
import { everyOne, refuseIf, type Work } from "./work";

const hostsOf = ({ parts, session }: Work) => parts.swapper.hostsOf(session);

const addressOf = ({ session, runtime, run }: Work): SwapAddress => ({
  config: session.id,
  swap: runtime.swap.attempt?.id ?? run.id,
});

const readAll = (work: Work) => Promise.all(hostsOf(work).map((host) => host.refresh()));

const phaseOn = (host: HostWatch, work: Work) => {
  const swap = host.reading?.configs.get(work.session.id)?.swap;
  return swap?.id === addressOf(work).swap ? swap.phase : undefined;
};

/** A host that is silent cannot be partitioned, and would go on with the old volumes. */
function needHosts(work: Work) {
  for (const host of hostsOf(work))
    refuseIf(!host.reading && `${hostName(host)} is not answering. ${host.problem ?? ""}`);
}

/** Has every host do something, and deals by policy with the members that could not. */
async function onEveryHost(work: Work, call: (host: HostWatch) => Promise<void>) {
  const { parts, session, run } = work;
  await everyOne(hostsOf(work), call).finally(() => readAll(work));
  needHosts(work);
  const failures = failuresOn(hostsOf(work), session);
  if (!failures) return;
  const policy = session.options[run.swap?.unplanned ? "onUnplannedErrorHS" : "onPlannedErrorHS"];
  if (policy === "partition" && (await partition(parts, session, hostsOf(work)))) {
    work.notes.push(`Partitioned out. ${failures}`);
    return;
  }
  await disableSwap(parts, session, failures);
  refuseIf(`The swap is backed out. ${failures}`);
}

export const validateHosts = (_: StepOf<"validate-hosts">, work: Work) =>
  onEveryHost(work, ({ driver }) => driver.validate(work.session.id));

export async function quiesce(_: StepOf<"quiesce">, work: Work) {
  const { session, runtime, run } = work;
  runtime.swap.attempt = { id: run.id, unplanned: run.swap?.unplanned ?? false };
  await work.save();
  await onEveryHost(work, ({ driver }) => driver.quiesce(addressOf(work)));
  // Hosts write on after a freeze, so none may have come before the quiesce.
  refuseIf(session.freezing ? "The mirror has just been frozen." : mirrorObstacle(work.situation));
  refuseIf(
    session.afterRestart && "The mirror has not been seen in sync since the server started.",
  );
  await work.look();
}

async function needHeld(work: Work) {
  await readAll(work);
  needHosts(work);
  for (const host of hostsOf(work)) {
    refuseIf(phaseOn(host, work) !== "held" && `${hostName(host)} has resumed on its old volumes.`);
  }
}

export async function confirmSwap({ leg }: StepOf<"confirm-swap">, work: Work) {
  await needHeld(work);
  const { verdict, reason } = recoverabilityOf(work.situation, leg.to);
  refuseIf(verdict !== "Yes" && `${leg.to} may lack writes. ${reason}`);
}

export async function swapHosts(_: StepOf<"swap-hosts">, work: Work) {
  await needHeld(work);
  await onEveryHost(work, ({ driver }) => driver.swap(addressOf(work)));
}

/** Once one host writes to the targets there is no way back, whatever the others do. */
export async function resumeHosts(_: StepOf<"resume-hosts">, work: Work) {
  const { parts, session, runtime, run } = work;
  const hasMoved = () => hostsOf(work).some((host) => phaseOn(host, work) === "done");
  // Without an attempt, this step was done just before a crash.
  if (runtime.swap.attempt) {
    await readAll(work);
    if (!hasMoved()) await needHeld(work);
    runtime.swap.attempt.committing = true;
    await work.save();
    const held = hostsOf(work).filter(
      (host) => phaseOn(host, work) === "held" && membersOn(host, session).length > 0,
    );
    const calls = await Promise.allSettled(
      held.map(({ driver }) => driver.resume(addressOf(work), "target")),
    );
    await readAll(work);
    const failure = calls.find((call) => call.status === "rejected");
    const mayYetMove = hostsOf(work).some((host) => phaseOn(host, work) === "held");
    if (failure && (!hasMoved() || (mayYetMove && !work.isRepeat))) throw failure.reason;
    refuseIf(!hasMoved() && "No host has said that it resumed on the targets.");
    await concludeSwap(parts, session);
  }
  if (run.swap) run.swap.pausedMs = runtime.swap.last?.pausedMs ?? null;
}
