/** Prepare, start and stop, for a stand-alone FlashCopy mapping or for all of a group at once. */
import { tear } from "@/simulator/data/image";
import { change, halt, isSecondaryVolume } from "./data-flow";
import type { FlashStatus, Mapping, Volume } from "./model";
import { cmmvc, refuse } from "./refusal";
import { isRunning, unitOf } from "./views";

/** The CMMVC number with which each status refuses an action. Those from 9900 are invented. */
const REFUSALS: Record<
  "prepared" | "started" | "stopped" | "deleted",
  Partial<Record<FlashStatus, number>>
> = {
  prepared: { preparing: 5901, prepared: 5902, copying: 5903, stopping: 9920 },
  started: { idle_or_copied: 5905, preparing: 5906, copying: 5907, stopped: 5908, stopping: 9920 },
  stopped: { idle_or_copied: 5910, preparing: 5911, stopped: 5912 },
  deleted: { preparing: 5896, prepared: 5897, copying: 5898, stopped: 5899, stopping: 9920 },
};

/** A group has the first of these that one of its members has. */
const PRECEDENCE = [
  "preparing",
  "prepared",
  "stopping",
  "copying",
  "stopped",
  "idle_or_copied",
] as const;

export const flashStatusOf = (members: Mapping[]) =>
  PRECEDENCE.find((status) => members.some((member) => member.status === status)) ?? "empty";

export const isActive = ({ status }: Mapping) =>
  status !== "idle_or_copied" && status !== "stopped";

export const isActiveTarget = (volume: Volume) =>
  volume.mappings.some((mapping) => mapping.target === volume && isActive(mapping));

export const flashProgressOf = ({ left, source }: Mapping) =>
  Math.floor(100 * (1 - left / source.bytes));

const activeFrom = (volume: Volume) =>
  volume.mappings.filter((mapping) => mapping.source === volume && isActive(mapping));

/** The mappings that would lose their source if this one stopped. */
export const dependentsOf = (mapping: Mapping) =>
  mapping.isRestoring || !isActive(mapping) || mapping.left === 0 ? [] : activeFrom(mapping.target);

export function requireStatus(members: Mapping[], action: keyof typeof REFUSALS) {
  const status = flashStatusOf(members);
  if (status === "empty") refuse("groupEmpty");
  const number = REFUSALS[action][status];
  if (number === undefined) return;
  throw cmmvc(
    number,
    `The FlashCopy mapping or consistency group was not ${action} because it is ${status}.`,
  );
}

const runningMirrorOf = ({ relationship }: Volume) =>
  relationship && isRunning(relationship) && !relationship.split ? relationship : undefined;

export function prepare(members: Mapping[], mayRestore: boolean) {
  requireStatus(members, "prepared");
  const targets = new Set(members.map(({ target }) => target));
  if (targets.size < members.length) refuse("activeTarget");
  for (const { source, target } of members) {
    if (source.offlineFor ?? targets.has(source)) refuse("offline", source.name);
    if (isActiveTarget(target)) refuse("activeTarget", target.name);
    if (activeFrom(target).length > 0 && !mayRestore) refuse("activeSource", target.name);
    if (isSecondaryVolume(target) || runningMirrorOf(target)) refuse("targetMirrored", target.name);
  }
  for (const mapping of members) {
    mapping.status = "preparing";
    mapping.isRestoring = activeFrom(mapping.target).length > 0;
    mapping.left = mapping.source.bytes;
    spoilTarget(mapping);
  }
}

function spoilTarget(mapping: Mapping) {
  const { target, difference } = mapping;
  if (target.relationship) halt(unitOf(target.relationship));
  change(target, tear(target.image), 1);
  mapping.difference = difference;
  target.offlineFor = mapping;
}

export function startFlash(members: Mapping[], flags: { prepares: boolean; mayRestore: boolean }) {
  if (flags.prepares && members.length > 0 && !members.some(isActive)) {
    prepare(members, flags.mayRestore);
    for (const mapping of members) mapping.status = "prepared";
  }
  requireStatus(members, "started");
  for (const { source } of members) if (source.offlineFor) refuse("offline", source.name);
  for (const mapping of members) {
    const { source, target } = mapping;
    mapping.left = mapping.incremental ? mapping.difference : source.bytes;
    change(target, source.image, mapping.left);
    target.offlineFor = undefined;
    Object.assign(mapping, { status: "copying", difference: 0, startedAt: Date.now() });
  }
}

export function stopFlash(members: Mapping[], flags: { force: boolean; split: boolean }) {
  requireStatus(members, "stopped");
  const active = members.filter(isActive);
  if (flags.split && active.some(({ left }) => left > 0)) refuse("notComplete");
  const isNeeded = (mapping: Mapping) =>
    dependentsOf(mapping).length > 0 || runningMirrorOf(mapping.target);
  if (!flags.force && active.some(isNeeded)) refuse("hasDependents");
  active.forEach(interrupt);
}

/** Ends a mapping's copy. Unless it was complete, the target is lost, and so are copies of that. */
export function interrupt(mapping: Mapping) {
  if (!isActive(mapping) || mapping.status === "stopping") return;
  const dependents = dependentsOf(mapping);
  const wasCopying = mapping.status === "copying";
  mapping.status = wasCopying ? "stopping" : "stopped";
  if (wasCopying && mapping.left > 0) {
    mapping.difference = Math.min(mapping.difference + mapping.left, mapping.source.bytes);
    spoilTarget(mapping);
  }
  dependents.forEach(interrupt);
}
