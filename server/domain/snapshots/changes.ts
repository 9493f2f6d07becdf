import type { SnapshotGroup } from "@/server/domain/kept-groups";
import type { Message } from "@/server/domain/messages/message";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import { count, listed } from "@/server/domain/words";

function differences(was: SnapshotGroup, now: SnapshotGroup): string[] {
  return [
    was.name !== now.name && `is now named ${now.name}`,
    was.takenAt !== now.takenAt && "holds another point in time",
    was.locked !== now.locked && (now.locked ? "is locked" : "is unlocked"),
    was.priority !== now.priority && `has deletion priority ${now.priority}`,
    was.snapshots.length !== now.snapshots.length &&
      `has ${count(now.snapshots.length, "snapshot")}`,
  ].filter((difference) => difference !== false);
}

/** What happened to a session's snapshot groups between two readings. */
export function changesBetween(
  session: string,
  before: SnapshotGroup[],
  after: SnapshotGroup[],
): Message[] {
  const unmatched = new Map(after.map((group) => [group.id, group]));
  const messages = before.flatMap((was) => {
    const now = unmatched.get(was.id);
    if (!now) return snapshotMessages.vanished(was.name, session);
    unmatched.delete(was.id);
    const changed = differences(was, now);
    return changed.length > 0 ? snapshotMessages.changed(was.name, session, listed(changed)) : [];
  });
  const added = [...unmatched.values()];
  return [...messages, ...added.map(({ name }) => snapshotMessages.appeared(name, session))];
}
