import type { SnapshotChange, SnapshotGroup } from "@/server/domain/kept-groups";
import type { JournalLeg, KeptLeg, Leg, Link } from "./definition";

/** Only a live source is being written to, and only a production copy must stand alone. */
type FlashOf = "live" | "practice" | "production";
type Named = Pick<SnapshotGroup, "id" | "name">;

/**
 * What every command is made of. A step names a result, not an array command: it reads the arrays
 * and does what is still missing, so it is safe to run again. Unfinished steps are stored.
 */
interface Vocabulary {
  enter: { route: string };
  enable: { on: boolean };
  refresh: object;
  forget: object;

  paths: { leg: Leg };
  /** With `asFound`, here and in `mirror`, it fails sooner than make or resume a pair. */
  copy: { leg: Leg; asFound?: boolean };
  "await-copy": { leg: Leg };
  /** `old` is the cascade that `leg` replaces. */
  bypass: { leg: JournalLeg; old: JournalLeg };
  /** With `obstacles`, also pairs on the route's own links that it cannot take over. */
  clear: { obstacles?: boolean };

  /** A brief freeze is thawed whatever the session's policy. */
  freeze: { leg: Leg; brief?: boolean };
  release: object;
  pause: { leg: Leg };
  drain: { leg: Leg };
  failover: { leg: Leg };

  journal: { leg: JournalLeg };
  "start-groups": { leg: JournalLeg };
  "pause-groups": { leg: JournalLeg };
  /** With `during`, it is planned only if that leg has to catch up. */
  "end-groups": { leg: JournalLeg; during?: Leg };
  "leave-groups": object;
  settle: { leg: JournalLeg };
  restore: { leg: JournalLeg };
  reflash: { leg: JournalLeg };

  flash: { link: Link; of: FlashOf };
  "copy-in-background": { link: Link };
  "finish-flash": { link: Link };
  "drop-flash": { link: Link };

  "check-mirrors": { leg: KeptLeg };
  mirror: { leg: KeptLeg; asFound?: boolean };
  join: { leg: KeptLeg };
  "await-image": { leg: KeptLeg };
  pace: { leg: KeptLeg };
  "stop-mirror": { leg: KeptLeg; atSourceOnly?: boolean };
  open: { leg: KeptLeg };
  "check-flashes": { link: Link };
  "prepare-flash": { link: Link; of: FlashOf };
  "start-flash": { link: Link; of: FlashOf };
  /** With `toFinish`, a rate of 0 will not do. */
  "set-rate": { link: Link; toFinish?: boolean };
  dismantle: object;
  /** Takes the copy sets that are leaving out of their groups, and keeps their pairs. */
  "leave-kept-groups": object;

  /** What these lack is filled in when they are planned. */
  "check-volumes": object;
  snapshot: { name?: string; priority?: number };
  "restore-snapshot": { group?: Named };
  "change-snapshot": { group: Named; change: SnapshotChange };
  ungroup: object;

  "validate-hosts": object;
  quiesce: object;
  "confirm-swap": { leg: Leg };
  "swap-hosts": object;
  "resume-hosts": object;
}

export type StepName = keyof Vocabulary;
export type StepOf<Name extends StepName> = { do: Name } & Vocabulary[Name];
export type Step = { [Name in StepName]: StepOf<Name> }[StepName];

/** One function for each step. */
export type ForEachStep<Result, Rest extends unknown[] = []> = {
  [Name in StepName]: (step: StepOf<Name>, ...rest: Rest) => Result;
};

export function applyTo<Name extends StepName, Result, Rest extends unknown[]>(
  table: ForEachStep<Result, Rest>,
  step: StepOf<Name>,
  ...rest: Rest
): Result {
  return table[step.do](step, ...rest);
}

const between = ({ from, to }: Link) => `from ${from} to ${to}`;

const SNAPSHOT_VERBS: Record<SnapshotChange["action"], string> = {
  delete: "Delete",
  disband: "Disband",
  duplicate: "Duplicate",
  lock: "Lock",
  overwrite: "Take anew",
  rename: "Rename",
  restore: "Overwrite",
  set_priority: "Set the deletion priority of",
  unlock: "Unlock",
};

const TITLES: ForEachStep<string> = {
  enter: ({ route }) => `Record the session as ${route}`,
  enable: ({ on }) => (on ? "Allow copying in the reverse direction" : "Withdraw the reversal"),
  refresh: () => "Read every pair from the arrays",
  forget: () => "Take the copy sets out of the session",
  paths: ({ leg }) => `Make sure of the paths ${between(leg)}`,
  copy: ({ leg, asFound }) =>
    `${asFound ? "Take over" : "Start"} ${leg.kind === "MM" ? "Metro Mirror" : "Global Copy"} ${between(leg)}`,
  "await-copy": ({ leg }) => `Wait for ${leg.to} to catch up`,
  bypass: ({ leg, old }) => `Copy what is missing ${between(leg)}, bypassing ${old.from}`,
  clear: () => "Remove the relationships that are no longer needed",
  freeze: ({ leg }) => `Freeze every LSS pair ${between(leg)}`,
  release: () => "Release host writes",
  pause: ({ leg }) => `Pause the pairs ${between(leg)}`,
  drain: ({ leg }) => `Drain and pause the pairs ${between(leg)}`,
  failover: ({ leg }) => `Fail over to ${leg.to}`,
  journal: ({ leg }) => `Set up the journal ${leg.journal}`,
  "start-groups": ({ leg }) => `Start forming consistency groups at ${leg.from}`,
  "pause-groups": ({ leg }) => `Pause consistency groups at ${leg.from}`,
  "end-groups": ({ leg }) => `End Global Mirror at ${leg.from}`,
  "leave-groups": () => "Take the volumes out of Global Mirror",
  settle: ({ leg }) => `Check ${leg.journal}, and revert or commit a half-formed group`,
  restore: ({ leg }) => `Restore the last consistency group from ${leg.journal} to ${leg.to}`,
  reflash: ({ leg }) => `Keep the restored image in ${leg.journal}`,
  flash: ({ link }) => `FlashCopy ${link.from} to ${link.to}`,
  "copy-in-background": ({ link }) => `Start the background copy to ${link.to}`,
  "finish-flash": ({ link }) => `Wait for the background copy to ${link.to}`,
  "drop-flash": ({ link }) => `Remove the FlashCopy ${between(link)}`,
  "check-mirrors": ({ leg }) => `Check that the arrays can mirror ${between(leg)}`,
  mirror: ({ leg, asFound }) =>
    `${asFound ? "Take over" : "Start"} ${leg.synchronous ? "Metro" : "Global"} Mirror ${between(leg)}`,
  join: () => "Put every pair in the consistency group",
  "await-image": ({ leg }) => `Wait for a consistent image on ${leg.to}`,
  pace: () => "Set the RPO and the schedule",
  "stop-mirror": ({ leg }) => `Stop the consistency group ${between(leg)}`,
  open: ({ leg }) => `Fail over to ${leg.to}`,
  "check-flashes": ({ link }) => `Check that the array can FlashCopy ${link.from} to ${link.to}`,
  "prepare-flash": ({ link }) => `Prepare the FlashCopy ${between(link)}`,
  "start-flash": ({ link }) => `FlashCopy ${link.from} to ${link.to}`,
  "set-rate": ({ link }) => `Set the rate of the background copy to ${link.to}`,
  dismantle: () => "Remove the relationships that are no longer needed",
  "leave-kept-groups": () => "Take the pairs out of their consistency groups",
  "check-volumes": () => "Check that the array can snapshot the volumes together",
  snapshot: ({ name = "" }) => `Create the snapshot group ${name}`,
  "restore-snapshot": ({ group }) => `Overwrite H1 with ${group?.name ?? "a snapshot group"}`,
  "change-snapshot": ({ group, change }) => `${SNAPSHOT_VERBS[change.action]} ${group.name}`,
  ungroup: () => "Take the volumes out of their consistency group",
  "validate-hosts": () => "Validate every host's access to the targets",
  quiesce: () => "Quiesce host writes",
  "confirm-swap": ({ leg }) => `Confirm that ${leg.to} holds every write`,
  "swap-hosts": () => "Switch the hosts to the targets",
  "resume-hosts": () => "Resume host writes",
};

export const titleOf = (step: Step) => applyTo(TITLES, step);
