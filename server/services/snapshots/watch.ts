import { changesBetween } from "@/server/domain/snapshots/changes";
import type { Membership } from "@/server/domain/status/membership";
import type { SnapshotGroupView } from "@/server/domain/status/snapshots";
import type { Engine } from "@/server/engine/engine";
import type { Session } from "@/server/engine/session";

/** Tells open pages of every change to a snapshot group, and logs those that no command made. */
export function watchSnapshotGroups(engine: Engine): void {
  const seen = new WeakMap<Session, { members: Membership; groups: SnapshotGroupView[] }>();
  engine.observer.onView((session, { busyWith }) => {
    const { name, members, survey } = session;
    if (!survey.snapshots?.heard || !survey.snapshots.fresh) return;
    const [{ groups }, before] = [survey.snapshots, seen.get(session)];
    seen.set(session, { members, groups });
    if (JSON.stringify(groups) === JSON.stringify(before?.groups)) return;
    engine.sessionsChanged();
    // A command tells of its own work, and other volumes bring other groups.
    if (busyWith || before?.members !== members) return;
    for (const message of changesBetween(name, before.groups, groups)) {
      engine.report(session, message);
    }
  });
}
