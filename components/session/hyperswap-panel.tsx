import { useMutation } from "@tanstack/react-query";
import { CirclePause, CirclePlay } from "lucide-react";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { formatMilliseconds } from "@/components/ui/format";
import { None, Panel } from "@/components/ui/page";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { TOAST_OUTCOME, toastThen } from "@/components/ui/toast";
import type { HyperSwapView, LastSwap, MemberView } from "@/server/domain/views";
import type { SessionProps } from "./session";

interface SwapProps extends SessionProps {
  view: HyperSwapView;
}

type Member = MemberView & { host: HyperSwapView["hosts"][number] };

const COLUMNS: Column<Member>[] = [
  { header: "Member", cell: ({ name }) => name, className: "font-medium" },
  {
    header: "Host",
    cell: ({ host }) => (
      <Link href={{ pathname: "/hosts", query: { search: host.address } }} className="link">
        {host.name}
      </Link>
    ),
  },
  {
    header: "Readiness",
    cell: ({ partitioned, reason }) =>
      partitioned ? (
        <Badge tone="danger">Partitioned out</Badge>
      ) : (
        <Badge tone={reason ? "warning" : "ok"}>{reason ? "Not ready" : "Ready"}</Badge>
      ),
  },
  { header: "Reason", cell: ({ reason }) => reason ?? <None />, className: "text-muted sm:w-3/5" },
];

const titleOf = ({ swaps, hostType }: HyperSwapView) =>
  swaps ? { zos: "HyperSwap", open: "Open HyperSwap" }[hostType] : "Hardened freeze";

/** Whether the session's hosts could play their part now, member by member. */
export function HyperSwapPanel({ session, view }: SwapProps) {
  const { obstacle, swaps, hosts, last } = view;
  const members = hosts.flatMap((host) => host.members.map((member) => ({ ...member, host })));
  const isIdle = session.state === "Defined";
  const ready = swaps
    ? `If ${session.activeHost} fails, hosts move to its mirror without an outage.`
    : "Hosts freeze the mirror by themselves, even while the server is down.";
  return (
    <Panel
      title={titleOf(view)}
      actions={swaps && session.mayOperate && <Switch session={session} view={view} />}
      flush
    >
      <div className="flex flex-wrap justify-between gap-x-6 gap-y-1 px-4 py-2.5 not-last:border-b">
        <p role="status" className="wrap-anywhere">
          <Badge tone={obstacle ? (isIdle ? "neutral" : "warning") : "ok"} look="plain">
            {obstacle ? "Not ready" : "Ready"}
          </Badge>
          <span className="text-muted ml-2">
            {isIdle ? "Hosts join once the session is started." : (obstacle ?? ready)}
            {session.state === "Target Available" && " Start it again to protect the hosts."}
          </span>
        </p>
        {last && <Last {...last} />}
      </div>
      {members.length > 0 && (
        <Table
          label="Members"
          columns={COLUMNS}
          rows={members}
          rowKey={({ host, name }) => `${host.id}/${name}`}
        />
      )}
    </Panel>
  );
}

const OUTCOMES: Record<LastSwap["outcome"], string> = {
  done: "done",
  "backed-out": "backed out",
  "timed-out": "timed out",
};

function Last({ at, unplanned, outcome, pausedMs }: LastSwap) {
  return (
    <p className="text-muted">
      Last swap: {unplanned ? "unplanned" : "planned"}, {OUTCOMES[outcome]} at <Time at={at} />.
      Writes paused for {formatMilliseconds(pausedMs)}.
    </p>
  );
}

function Switch({ session: { name }, view }: SwapProps) {
  const enable = useMutation(trpc.sessions.update.mutationOptions(TOAST_OUTCOME));
  const option = view.hostType === "zos" ? "disableHS" : "disableOHS";
  return view.disabled ? (
    <Button
      small
      icon={CirclePlay}
      aria-label="Enable swapping"
      busy={enable.isPending}
      onClick={() => enable.mutate({ name, options: { [option]: "no" } })}
    >
      Enable
    </Button>
  ) : (
    <DialogButton
      small
      icon={CirclePause}
      aria-label="Disable swapping"
      dialog={(close) => <Disable name={name} option={option} onClose={close} />}
    >
      Disable
    </DialogButton>
  );
}

function Disable({ name, option, onClose }: { name: string; option: string; onClose: () => void }) {
  const disable = useMutation(trpc.sessions.update.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Disable swapping in ${name}?`}
      description="Mirroring goes on, but hosts will get I/O errors if their storage fails."
      submit="Disable"
      danger
      outlivesOpener
      mutation={disable}
      onClose={onClose}
      onSubmit={() => disable.mutate({ name, options: { [option]: "yes" } })}
    />
  );
}
