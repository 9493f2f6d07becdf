import { sessionMessages } from "@/server/domain/messages/sessions";
import type { Position } from "@/server/domain/planning/plan";
import { planSnapshotAction, snapshotGroupNamed } from "@/server/domain/planning/snapshots";
import type { Choices, SnapshotAction } from "@/server/domain/planning/snapshots";
import { titleOf } from "@/server/domain/session-types/steps";
import type { SnapshotGroupView } from "@/server/domain/status/snapshots";
import type { Preview } from "@/server/domain/views";
import { count } from "@/server/domain/words";
import { ACTION_WORDS } from "./actions";

function contentsOf({ name, snapshots, takenAt }: SnapshotGroupView) {
  const time = takenAt === null ? "" : new Date(takenAt).toISOString().slice(0, 19);
  const taken = time && `, taken ${time.replace("T", " ")} UTC`;
  return `${name} (${count(snapshots.length, "snapshot")}${taken})`;
}

const isSound = ({ complete, modified }: SnapshotGroupView) => complete && !modified;

function warningsFor(position: Position, name: string, action: SnapshotAction, choices: Choices) {
  const group = snapshotGroupNamed(position, name);
  const source = choices.restoreFrom ? snapshotGroupNamed(position, choices.restoreFrom) : null;
  const sound = position.survey.snapshots?.groups.filter(isSound) ?? [];
  const isLost = action === "delete" || action === "overwrite" || action === "restore";
  const warnings = [
    isLost && `The data in ${contentsOf(group)} will be lost for good.`,
    isLost && !group.locked && "It is unlocked, so hosts may be using it. Stop them first.",
    source && `It will hold the data of ${contentsOf(source)}.`,
    source?.modified && `${source.name} has been unlocked, so hosts may have changed it.`,
    action === "disband" &&
      `The volumes can never again be restored from ${contentsOf(group)} as a group. Its snapshots keep their space on the array.`,
    action === "unlock" &&
      !group.modified &&
      `${name} will be marked as modified for good, and no longer count towards Recoverable. To keep it as it is, unlock a duplicate.`,
    ["delete", "disband", "unlock"].includes(action) &&
      isSound(group) &&
      sound.length === 1 &&
      "No other unmodified group holds every volume.",
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

export function previewSnapshotAction(
  ...request: Parameters<typeof planSnapshotAction>
): Omit<Preview, "token"> {
  const [position, name, action] = request;
  const { command, steps } = planSnapshotAction(...request);
  const { label, description, destructive = false } = ACTION_WORDS[action];
  const warnings = warningsFor(...request);
  return {
    label: command,
    action,
    description,
    steps: steps.map(titleOf),
    next: steps.some((step) => step.do === "enter") ? "Defined" : position.state,
    overwrites: [],
    warnings,
    destructive,
    prompt: sessionMessages.confirmCommand(
      [`${label} (${name}): ${description}`, ...warnings].join(" "),
    ),
  };
}
