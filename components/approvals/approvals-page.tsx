"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { UserCheck } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Badge } from "@/components/ui/badge";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { None, Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import { type Request, RequestDialog, StateBadge } from "./request-dialog";

const COLUMNS: Column<Request>[] = [
  { header: "Number", cell: ({ id }) => id, kind: "number" },
  { header: "State", cell: ({ state }) => <StateBadge state={state} /> },
  { header: "Request", cell: ({ summary }) => summary, className: "w-full min-w-48 wrap-anywhere" },
  { header: "Asked by", cell: ({ requester }) => requester },
  { header: "Asked", cell: ({ requestedAt }) => <Ago at={requestedAt} /> },
  { header: "Decided by", cell: ({ decider }) => decider ?? <None /> },
  {
    header: "Actions",
    kind: "actions",
    cell: (request) => (
      <DialogButton
        small
        aria-label={`Review request ${request.id}`}
        dialog={(close) => <RequestDialog request={request} onClose={close} />}
      >
        Review
      </DialogButton>
    ),
  },
];

export function ApprovalsPage() {
  const state = useTableState([]);
  const query = useQuery(trpc.approvals.list.queryOptions(state.paging));
  return (
    <Page
      title="Approvals"
      summary="Under dual control, a second person approves whatever overwrites data or changes access."
      actions={<DualControl />}
    >
      <PagedTable
        label="Requests"
        columns={COLUMNS}
        rowKey={({ id }) => String(id)}
        state={state}
        query={query}
        empty={
          <Empty icon={UserCheck} title="No requests">
            While dual control is on, such a change waits here. Automatic freezes and swaps never
            wait.
          </Empty>
        }
      />
    </Page>
  );
}

function DualControl() {
  const { data } = useQuery(trpc.approvals.dualControl.queryOptions());
  const mayChange = useMay("administer");
  if (!data) return null;
  const { isOn } = data;
  return (
    <>
      <span role="status" className="flex items-center">
        <Badge tone={isOn ? "ok" : "neutral"}>Dual control is {isOn ? "on" : "off"}</Badge>
      </span>
      {mayChange && (
        <DialogButton dialog={(close) => <Switch wasOn={isOn} onClose={close} />}>
          {isOn ? "Turn off" : "Turn on"}
        </DialogButton>
      )}
    </>
  );
}

function Switch({ wasOn, onClose }: { wasOn: boolean; onClose: () => void }) {
  // The question must not turn into its opposite if someone else answers it first.
  const [isOn] = useState(!wasOn);
  const set = useMutation(trpc.approvals.setDualControl.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Turn dual control ${isOn ? "on" : "off"}?`}
      description={
        isOn
          ? "Start, Flash and a Recover that overwrites volumes will need two people, in a disaster and in scripts too. So will turning this off again."
          : "Another administrator has to approve this."
      }
      submit={isOn ? "Turn on" : "Ask to turn it off"}
      mutation={set}
      onClose={onClose}
      onSubmit={() => set.mutate({ isOn })}
    />
  );
}
