/** What one member does at each step. A step gives the reason why it could not, or nothing. */
import { whyUnwritable } from "@/simulator/ds/data-flow";
import type { Ds } from "@/simulator/ds/model";
import { isFailed } from "@/simulator/system";
import { deviceOf } from "./devices";
import type { Config, FailurePoint, Host, Member } from "./model";

const INJECTED: Record<FailurePoint, string> = {
  load: "It could not load the configuration.",
  validate: "It has lost its paths to the targets.",
  quiesce: "It could not quiesce its I/O.",
  swap: "It could not switch its devices.",
};

const ON_TARGET = "It is on the target volumes already.";

function injected(host: Host, { name }: Member, point: FailurePoint) {
  const isDue = host.faults.some(({ member, at }) => member === name && at === point);
  return isDue ? INJECTED[point] : undefined;
}

/** A source that has failed is no obstacle: that is when a swap is needed. */
export function accessProblem(ds: Ds, host: Host, { pairs }: Config): string | undefined {
  for (const [source, target] of pairs) {
    if (!deviceOf(ds, host, source)) return `It has no device for ${source}.`;
    const device = deviceOf(ds, host, target);
    if (!device) return `It has no device for ${target}.`;
    if (isFailed(device.lss.system)) return `${target} does not answer.`;
  }
  return undefined;
}

export function targetProblem(ds: Ds, { targets }: Config): string | undefined {
  for (const target of targets) {
    const volume = ds.volumes.get(target);
    const why = volume ? whyUnwritable(volume) : "it does not exist";
    if (why) return `${target} cannot be written: ${why}.`;
  }
  return undefined;
}

/** One whose volumes are being copied over has lost them, and counts as restarted on the sources. */
export function findSide(ds: Ds, { targets }: Config, member: Member) {
  const inUse = [...(member.swappedTo ?? [])].filter((volume) => targets.has(volume));
  if (inUse.some((volume) => ds.volumes.get(volume)?.secondary)) member.swappedTo = undefined;
  member.on = member.swappedTo && inUse.length > 0 ? "target" : "source";
}

export function validateMember(host: Host, member: Member, problem: string | undefined) {
  member.isLoaded ||= !injected(host, member, "load");
  if (!member.isLoaded) return INJECTED.load;
  return member.on === "target" ? ON_TARGET : (injected(host, member, "validate") ?? problem);
}

export function quiesceMember(host: Host, member: Member) {
  if (member.isQuiesced) return member.failure;
  if (!member.isLoaded) return INJECTED.load;
  const failure = member.on === "target" ? ON_TARGET : injected(host, member, "quiesce");
  member.isQuiesced = !failure;
  return failure;
}

export function swapMember(host: Host, member: Member, problem: string | undefined) {
  if (!member.isQuiesced) return member.failure ?? "It is not quiesced.";
  if (member.on === "target") return undefined;
  const failure = injected(host, member, "swap") ?? problem;
  if (!failure) member.on = "target";
  return failure;
}

export function standingOf({ isPartitioned, failure, isQuiesced, on }: Member) {
  if (isPartitioned) return "partitioned";
  if (failure) return "failed";
  if (!isQuiesced) return "ready";
  return on === "target" ? "swapped" : "quiesced";
}
