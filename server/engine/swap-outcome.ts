/** What follows from how hosts took a swap. Both a swap's steps and the swapper come here. */
import { swapMessages } from "@/server/domain/messages/swap";
import { swapLegOf } from "@/server/domain/swap/policy";
import { hostName } from "@/server/domain/swap/readiness";
import type { LastSwap } from "@/server/domain/views";
import { isRefusal } from "@/server/drivers/refusals";
import type { HostWatch } from "./host-watch";
import type { Parts } from "./parts";
import type { Session } from "./session";

export const membersOn = ({ reading }: HostWatch, session: Session) =>
  (reading?.configs.get(session.id)?.members ?? []).filter(
    ({ standing }) => standing !== "partitioned",
  );

/** Names the members that have failed, each with its reason. Empty if none has. */
export const failuresOn = (hosts: HostWatch[], session: Session) =>
  hosts
    .flatMap((host) => membersOn(host, session))
    .filter(({ standing }) => standing === "failed")
    .map(({ name, reason }) => `${name}: ${reason ?? "no reason was given."}`)
    .join(" ");

/** Partitions out the members that have failed, unless that would leave none. Says if it did. */
export async function partition(
  parts: Parts,
  session: Session,
  hosts: HostWatch[],
): Promise<boolean> {
  const all = parts.swapper.hostsOf(session).flatMap((host) => membersOn(host, session));
  if (all.every(({ standing }) => standing === "failed")) return false;
  for (const host of hosts) {
    const failed = membersOn(host, session)
      .filter(({ standing }) => standing === "failed")
      .map(({ name }) => name);
    if (failed.length === 0) continue;
    const message = swapMessages.partitioned(session.name, failed, failuresOn([host], session));
    try {
      await host.driver.partition(session.id, failed);
    } catch (error) {
      // An agent without a hook for it.
      if (isRefusal(error)) return false;
      throw error;
    }
    parts.report(session, message);
    await host.refresh();
  }
  return true;
}

export async function disableSwap(parts: Parts, session: Session, why: string): Promise<void> {
  if (session.runtime.swap.disabledBecause) return;
  session.runtime.swap.disabledBecause = why;
  parts.report(session, swapMessages.disabled(session.name, why));
  await parts.recorder.saveSoon(session);
}

const WHY_STAYED = {
  "backed-out": "the swap was backed out",
  "timed-out": "they heard nothing more, and resumed by themselves",
};

/** Records how the swap that was attempted has ended, by what the hosts say. */
export async function concludeSwap(parts: Parts, session: Session): Promise<void> {
  const { swap } = session.runtime;
  const { attempt } = swap;
  if (!attempt) return;
  const reports = parts.swapper.hostsOf(session).map((host) => {
    const state = host.reading?.configs.get(session.id)?.swap;
    return { host, ...(state?.id === attempt.id ? state : { phase: undefined, pausedMs: null }) };
  });
  const outcome =
    (["done", "timed-out"] as const).find((one) => reports.some(({ phase }) => phase === one)) ??
    "backed-out";
  const behind = reports.filter(
    ({ host, phase }) => phase !== "done" && (!host.reading || membersOn(host, session).length > 0),
  );
  const last: LastSwap = {
    id: attempt.id,
    at: Date.now(),
    unplanned: attempt.unplanned,
    outcome,
    partitioned: reports
      .flatMap(({ host }) => host.reading?.configs.get(session.id)?.members ?? [])
      .filter(({ standing }) => standing === "partitioned")
      .map(({ name }) => name),
    pausedMs: Math.max(0, ...reports.map(({ pausedMs }) => pausedMs ?? 0)),
    leftBehind: outcome === "done" ? behind.map(({ host }) => hostName(host)) : [],
  };
  [swap.attempt, swap.last] = [null, last];
  const { name, route } = session;
  parts.report(
    session,
    outcome === "done"
      ? swapMessages.swapped(name, swapLegOf(route)?.to ?? route.host, last.pausedMs)
      : swapMessages.stayed(name, route.host, WHY_STAYED[outcome]),
  );
  await parts.recorder.save(session);
}
