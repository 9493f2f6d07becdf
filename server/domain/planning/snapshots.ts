/** Binds what the operator chose to a Snapshot session's steps, before they are stored. */
import type { SnapshotChange } from "@/server/domain/kept-groups";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import { DEFINED, enter } from "@/server/domain/session-types/recipes";
import type { Step } from "@/server/domain/session-types/steps";
import { nextNumberedName } from "@/server/domain/snapshots/names";
import type { SnapshotGroupView } from "@/server/domain/status/snapshots";
import type { Position } from "./plan";
import type { Order } from "./run";

export const SNAPSHOT_ACTIONS = [
  "delete",
  "disband",
  "duplicate",
  "lock",
  "overwrite",
  "rename",
  "restore",
  "set_priority",
  "unlock",
] as const;
export type SnapshotAction = (typeof SNAPSHOT_ACTIONS)[number];

/** What a command or a snapshot action can be given besides its name. */
export interface Choices {
  newName?: string;
  priority?: number;
  restoreFrom?: string;
}

const CHOICE_FLAGS: Record<keyof Choices, string> = {
  newName: "newname",
  priority: "priority",
  restoreFrom: "restorefrom",
};

const CHOICES_TAKEN: Partial<Record<string, (keyof Choices)[]>> = {
  "Create Snapshot": ["newName", "priority"],
  Restore: ["restoreFrom"],
  duplicate: ["newName"],
  rename: ["newName"],
  restore: ["restoreFrom"],
  set_priority: ["priority"],
};

const KEPT_LONGEST = 1;

export function refuseUnused(command: string, choices: Choices): void {
  for (const [choice, flag] of Object.entries(CHOICE_FLAGS) as [keyof Choices, string][]) {
    if (choices[choice] === undefined || CHOICES_TAKEN[command]?.includes(choice)) continue;
    throw snapshotMessages.choiceNotUsed(flag, command).at(choice);
  }
}

function need<Choice extends keyof Choices>(choices: Choices, choice: Choice, action: string) {
  const value = choices[choice];
  if (value !== undefined) return value;
  throw snapshotMessages.choiceNeeded(CHOICE_FLAGS[choice], action).at(choice);
}

export function snapshotGroupNamed({ survey }: Position, name: string): SnapshotGroupView {
  const group = survey.snapshots?.groups.find((one) => one.name === name);
  if (!group) throw snapshotMessages.noSuchGroup(name);
  return group;
}

/** Names are the array's, so those of other sessions' groups count too. */
function freeName({ situation, name: session }: Position, wanted: string | undefined) {
  const { members, arrays, runtime } = situation;
  const taken = members.systems("H1").flatMap((id) => arrays(id).reading?.snapshotGroups ?? []);
  if (wanted !== undefined) {
    if (!taken.some(({ name }) => name === wanted)) return wanted;
    throw snapshotMessages.nameTaken(wanted).at("newName");
  }
  const names = [...taken, ...runtime.snapshotGroups].map(({ name }) => name);
  return nextNumberedName(session, names);
}

/** Without a choice it is the newest that can be, which the preview names. */
function groupToRestore(position: Position, { restoreFrom }: Choices): SnapshotGroupView {
  const newest = position.survey.snapshots?.groups.findLast((one) => !one.notRestorable);
  const group = snapshotGroupNamed(position, restoreFrom ?? newest?.name ?? "");
  if (!group.notRestorable) return group;
  throw snapshotMessages.notRestorable(group.name, group.notRestorable).at("restoreFrom");
}

export function bindChoices(step: Step, position: Position, choices: Choices): Step {
  if (step.do === "snapshot") {
    const name = freeName(position, choices.newName);
    return { ...step, name, priority: choices.priority ?? KEPT_LONGEST };
  }
  if (step.do !== "restore-snapshot") return step;
  const { id, name } = groupToRestore(position, choices);
  return { ...step, group: { id, name } };
}

const volumesOf = ({ snapshots }: SnapshotGroupView) =>
  snapshots
    .map(({ of }) => of)
    .sort()
    .join();

/** Those that a group can be overwritten with. */
export const restoreSources = (group: SnapshotGroupView, all: SnapshotGroupView[]) =>
  all.filter((other) => other.id !== group.id && volumesOf(other) === volumesOf(group));

type Obstacle = (group: SnapshotGroupView, all: SnapshotGroupView[]) => string | false;

const OBSTACLES: Partial<Record<SnapshotAction, Obstacle>> = {
  lock: ({ locked }) => locked && "It is locked already.",
  unlock: ({ locked }) => !locked && "It is unlocked already.",
  overwrite: ({ complete }) => !complete && "The session has volumes that it does not hold.",
  restore: (group, all) =>
    restoreSources(group, all).length === 0
      ? "No other group holds the same volumes."
      : group.locked && "The array writes to no locked group. Unlock it first.",
};

/** Each action, with the reason why it is not valid now or else null. */
export const snapshotActions = (group: SnapshotGroupView, all: SnapshotGroupView[]) =>
  SNAPSHOT_ACTIONS.map((action) => ({
    action,
    unavailable: OBSTACLES[action]?.(group, all) || null,
  }));

function changeOf(position: Position, action: SnapshotAction, choices: Choices): SnapshotChange {
  switch (action) {
    case "duplicate":
      return { action, newName: freeName(position, choices.newName) };
    case "rename":
      return { action, newName: freeName(position, need(choices, "newName", action)) };
    case "set_priority":
      return { action, priority: need(choices, "priority", action) };
    case "restore":
      return { action, from: need(choices, "restoreFrom", action) };
    default:
      return { action };
  }
}

/** Without its last snapshot group, a session is Defined again. */
export function planSnapshotAction(
  position: Position,
  name: string,
  action: SnapshotAction,
  choices: Choices,
): Order {
  refuseUnused(action, choices);
  const group = snapshotGroupNamed(position, name);
  const all = position.survey.snapshots?.groups ?? [];
  const obstacle = OBSTACLES[action]?.(group, all);
  if (obstacle) throw snapshotMessages.actionNotValid(action, name, obstacle);
  const change = changeOf(position, action, choices);
  if (change.action === "restore") {
    const from = snapshotGroupNamed(position, change.from);
    if (!restoreSources(group, all).includes(from)) {
      const why = "Choose another group that holds the same volumes.";
      throw snapshotMessages.actionNotValid(action, name, why).at("restoreFrom");
    }
  }
  const wasLast = all.length === 1 && (action === "delete" || action === "disband");
  return {
    command: `Snapshot group ${action.replace("_", " ")}`,
    steps: [
      { do: "change-snapshot", group: { id: group.id, name }, change },
      ...(wasLast ? [enter(DEFINED), { do: "ungroup" } as const] : []),
    ],
  };
}
