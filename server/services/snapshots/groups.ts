/** The snapshot groups of a Snapshot session, as its array last listed them. */
import type { z } from "zod";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import { naturalOrder } from "@/server/domain/order";
import { matching, pageOf } from "@/server/domain/paging";
import { restoreSources, snapshotActions } from "@/server/domain/planning/snapshots";
import { snapshotGroupNamed } from "@/server/domain/planning/snapshots";
import { ACTION_WORDS } from "@/server/domain/snapshots/actions";
import { takesSnapshots, type SnapshotGroupView } from "@/server/domain/status/snapshots";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import type { groupInput, listInput } from "./inputs";

/** Oldest first. A silent array is a refusal, since an empty list would say that they are gone. */
export function groupsOf({ name, type, members, survey }: Session): SnapshotGroupView[] {
  if (!takesSnapshots(type)) throw snapshotMessages.takesNone(name, type.name);
  const [system] = members.systems("H1");
  if (system && survey.snapshots?.heard === false) throw snapshotMessages.silent(name, system);
  return survey.snapshots?.groups ?? [];
}

function summaryOf(group: SnapshotGroupView, all: SnapshotGroupView[]) {
  const { snapshots, ...facts } = group;
  const actions = snapshotActions(group, all).map(({ action, unavailable }) => {
    const { label, description } = ACTION_WORDS[action];
    return { action, label, description, unavailable };
  });
  return { ...facts, snapshotCount: snapshots.length, actions };
}

const ORDERS = {
  takenAt: () => 0,
  name: (one, other) => naturalOrder(one.name, other.name),
  priority: (one, other) => one.priority - other.priority,
} satisfies Record<string, (one: SnapshotGroupView, other: SnapshotGroupView) => number>;

/** Newest first, unless a sort is given. */
export function listGroups({ engine }: ServiceContext, input: z.output<typeof listInput>) {
  const all = groupsOf(engine.sessions.named(input.session));
  const sorted = matching(all, input.search).sort(ORDERS[input.sort ?? "takenAt"]);
  const { rows, total } = pageOf(
    !input.sort || input.descending ? sorted.reverse() : sorted,
    input,
  );
  return { rows: rows.map((group) => summaryOf(group, all)), total };
}

export function getGroup({ engine }: ServiceContext, input: z.output<typeof groupInput>) {
  const session = engine.sessions.named(input.session);
  const all = groupsOf(session);
  const group = snapshotGroupNamed(session.position(), input.group);
  const volumeNames = new Map(session.survey.snapshots?.volumes.map(({ id, name }) => [id, name]));
  return {
    ...summaryOf(group, all),
    snapshots: group.snapshots.map((one) => ({ ...one, ofName: volumeNames.get(one.of) ?? null })),
    restoreSources: restoreSources(group, all).map(({ name, takenAt }) => ({ name, takenAt })),
  };
}
