/** What can be done to a snapshot group, in an operator's words. */
import type { SnapshotAction } from "@/server/domain/planning/snapshots";

interface ActionWords {
  label: string;
  description: string;
  /** It cannot be undone, and takes away a point in time to go back to. */
  destructive?: true;
}

export const ACTION_WORDS: Record<SnapshotAction, ActionWords> = {
  delete: {
    label: "Delete",
    description: "Delete the group and its snapshots from the array.",
    destructive: true,
  },
  disband: {
    label: "Disband",
    description: "Remove the group, and leave its snapshots on the array as single ones.",
    destructive: true,
  },
  duplicate: {
    label: "Duplicate",
    description: "Make another group that holds the same point in time.",
  },
  lock: { label: "Lock", description: "Make the snapshots read-only." },
  overwrite: {
    label: "Overwrite",
    description: "Replace what the group holds with the volumes as they are now.",
    destructive: true,
  },
  rename: { label: "Rename", description: "Give the group another name." },
  restore: {
    label: "Restore from another group",
    description:
      "Replace what the group holds with another group's data. The volumes stay as they are.",
    destructive: true,
  },
  set_priority: {
    label: "Set priority",
    description: "Set how soon the array deletes the group when its pool runs out of space.",
  },
  unlock: { label: "Unlock", description: "Let hosts write to the snapshots." },
};

export const PRIORITIES = { min: 1, max: 4 };
