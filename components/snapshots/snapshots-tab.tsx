"use client";

import { useQuery } from "@tanstack/react-query";
import { Camera, CircleHelp, History, Lock, LockOpen } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { Badge, Tag } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { SearchFilter } from "@/components/ui/filters";
import { None } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago, Time } from "@/components/ui/time";
import type { SnapshotAction } from "@/server/domain/planning/snapshots";
import { count } from "@/server/domain/words";
import { ActionDialog } from "./action-dialog";
import { ActionMenu } from "./action-menu";
import { RestoreVolumesDialog } from "./command-dialogs";
import { type Group, priorityLabel } from "./fields";
import { MembersDialog } from "./members-dialog";

/** Kept above the table, since a group's row is gone as soon as it is deleted. */
interface Chosen {
  group: Group;
  what: SnapshotAction | "members" | "restore volumes";
}

function Taken({ takenAt }: Group) {
  if (takenAt === null) return <None />;
  return (
    <span className="flex flex-wrap gap-x-2">
      <Time at={takenAt} />
      <span className="text-muted">
        <Ago at={takenAt} />
      </span>
    </span>
  );
}

function Condition({ locked, modified, complete }: Group) {
  return (
    <span className="flex flex-wrap items-center gap-x-2 gap-y-1">
      <Badge look="plain" tone={locked ? "neutral" : "warning"} icon={locked ? Lock : LockOpen}>
        {locked ? "Locked" : "Unlocked"}
      </Badge>
      {modified && <Tag>Modified</Tag>}
      {!complete && <Tag>Lacks some volumes</Tag>}
    </span>
  );
}

const factColumns = (choose: (chosen: Chosen) => void): Column<Group>[] => [
  {
    header: "Group",
    sort: "name",
    className: "min-w-48",
    cell: (group) => (
      <span className="flex flex-wrap gap-x-3">
        <span className="font-medium wrap-anywhere">{group.name}</span>
        <button
          aria-haspopup="dialog"
          className="link whitespace-nowrap"
          onClick={() => choose({ group, what: "members" })}
        >
          {count(group.snapshotCount, "snapshot")}
        </button>
      </span>
    ),
  },
  { header: "Taken", sort: "takenAt", cell: (group) => <Taken {...group} /> },
  {
    header: "Deletion priority",
    sort: "priority",
    cell: ({ priority }) => priorityLabel(priority),
  },
  { header: "Condition", cell: (group) => <Condition {...group} /> },
];

export function SnapshotsTab({ session }: SessionProps) {
  const [chosen, choose] = useState<Chosen>();
  const state = useTableState(["search"], ["takenAt", "name", "priority"]);
  const query = useQuery(
    trpc.snapshots.list.queryOptions({ session: session.name, ...state.paging, ...state.filters }),
  );
  const restore = session.commands.find(({ action }) => action === "restore");
  const actions: Column<Group> = {
    header: "Actions",
    kind: "actions",
    cell: (group) => (
      <span className="inline-flex gap-1">
        <Button
          small
          icon={History}
          aria-haspopup="dialog"
          aria-label={`Restore volumes from ${group.name}`}
          unavailable={group.notRestorable ?? restore?.unavailable}
          onClick={() => choose({ group, what: "restore volumes" })}
        >
          Restore volumes
        </Button>
        <ActionMenu group={group} onChoose={(what) => choose({ group, what })} />
      </span>
    ),
  };

  function dialog({ group, what }: Chosen) {
    const shared = { session, onClose: () => choose(undefined) };
    if (what === "members")
      return <MembersDialog {...shared} session={session.name} group={group.name} />;
    if (what !== "restore volumes") return <ActionDialog {...shared} group={group} action={what} />;
    return restore && <RestoreVolumesDialog {...shared} command={restore} from={group.name} />;
  }

  return (
    <>
      {session.snapshots?.groups === null ? (
        <Empty icon={CircleHelp} tone="unknown" title="The snapshot groups are not known">
          Their array is silent. They will be listed again as soon as it answers.
        </Empty>
      ) : (
        <PagedTable
          label="Snapshot groups"
          columns={[...factColumns(choose), ...(session.mayOperate ? [actions] : [])]}
          rowKey={({ id }) => id}
          state={state}
          query={query}
          filters={<SearchFilter label="Search by name" />}
          empty={
            <Empty icon={Camera} title="No snapshot groups yet">
              Create Snapshot takes one of every volume at the same instant.
            </Empty>
          }
        />
      )}
      {chosen && dialog(chosen)}
    </>
  );
}
