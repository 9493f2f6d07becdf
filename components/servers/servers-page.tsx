"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus, RefreshCw } from "lucide-react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { DialogButton } from "@/components/ui/dialog";
import { ErrorNotice, Notice } from "@/components/ui/notice";
import { None, Page } from "@/components/ui/page";
import { Loading } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import { addressText, type PairStatus } from "@/server/domain/servers";
import { listed } from "@/server/domain/words";
import { PairStandby, RemoveActive, RemoveStandby, TakeOver } from "./server-dialogs";

type Servers = Outputs["servers"]["status"];

const TONES: Record<PairStatus, Tone> = {
  Synchronized: "ok",
  "No Standby": "neutral",
  "Not Paired": "warning",
  "Synchronization Pending": "warning",
  Disconnected: "warning",
  Superseded: "danger",
};

const COLUMNS: Column<Servers["servers"][number]>[] = [
  {
    header: "Server",
    cell: (server) => (
      <>
        <p className="font-medium wrap-anywhere">{addressText(server)}</p>
        {server.isThis && <p className="text-muted text-xs">This server</p>}
      </>
    ),
  },
  { header: "Role", cell: ({ role }) => (role === "active" ? "Active" : "Standby") },
  {
    header: "Storage systems",
    cell: ({ systems }) => {
      if (!systems) return <Badge tone="unknown">Not heard</Badge>;
      const { connected, silent } = systems;
      if (connected + silent.length === 0) return <None />;
      return (
        <>
          <Badge tone={silent.length > 0 ? "warning" : "ok"}>
            {connected} of {connected + silent.length} connected
          </Badge>
          {silent.length > 0 && <p className="text-muted mt-1 text-xs">Silent: {listed(silent)}</p>}
        </>
      );
    },
  },
  {
    header: "Fingerprint",
    cell: ({ fingerprint }) =>
      fingerprint ? (
        <span className="font-mono text-xs wrap-anywhere">{fingerprint}</span>
      ) : (
        <None />
      ),
  },
];

function explanationOf({ status, lease }: Servers) {
  if (!lease) {
    return "A standby needs PostgreSQL, and this server’s database is SQLite. To move, make a backup, set LOCKSTEP_DATABASE_URL, and restore the backup with lockstep restore.";
  }
  if (status === "No Standby")
    return "Start a second server on this database or a replica of it, and pair with it.";
  const database = lease.isReplica
    ? "a replica, so it takes over only when told to"
    : "the primary";
  return `The lease lasts ${lease.seconds} s, and is at epoch ${lease.epoch}. This server’s database is ${database}.`;
}

export function ServersPage() {
  const mayAdminister = useMay("administer");
  const { data, error } = useQuery(trpc.servers.status.queryOptions());
  const reconnect = useMutation(trpc.servers.reconnect.mutationOptions(toastThen(() => undefined)));
  const isOutOfTouch = data?.status === "Disconnected";
  const actions = mayAdminister && data?.lease && (
    <>
      {isOutOfTouch && (
        <Button icon={RefreshCw} busy={reconnect.isPending} onClick={() => reconnect.mutate()}>
          Reconnect
        </Button>
      )}
      {data.role === "active" ? <ActiveActions {...data} /> : <StandbyActions {...data} />}
    </>
  );
  return (
    <Page
      title="Servers"
      summary="The active server runs the sessions. A standby watches, ready to take over."
      actions={actions}
    >
      <ErrorNotice error={error ?? (isOutOfTouch && reconnect.error)} />
      {!data && !error && <Loading />}
      {data && (
        <>
          <Notice
            tone={data.problem && data.status === "Synchronized" ? "warning" : TONES[data.status]}
            title={data.status}
          >
            {data.problem && <p>{data.problem}</p>}
            <p>{explanationOf(data)}</p>
          </Notice>
          <div className="bg-surface overflow-hidden rounded-lg border">
            <Table
              label="Management servers"
              columns={COLUMNS}
              rows={data.servers}
              rowKey={({ role }) => role}
            />
          </div>
        </>
      )}
    </Page>
  );
}

function ActiveActions({ servers }: Servers) {
  return servers.length > 1 ? (
    <DialogButton key="remove" dialog={(close) => <RemoveStandby onClose={close} />}>
      Remove standby
    </DialogButton>
  ) : (
    <DialogButton
      key="pair"
      variant="primary"
      icon={Plus}
      dialog={(close) => <PairStandby onClose={close} />}
    >
      Pair with a standby
    </DialogButton>
  );
}

function StandbyActions({ status, lease }: Servers) {
  if (status === "Superseded") return null;
  return (
    <>
      {status !== "Synchronized" && (
        <DialogButton dialog={(close) => <RemoveActive onClose={close} />}>
          Remove active
        </DialogButton>
      )}
      {status !== "Not Paired" && (
        <DialogButton
          variant="primary"
          dialog={(close) => <TakeOver isReplica={lease?.isReplica ?? false} onClose={close} />}
        >
          Take over
        </DialogButton>
      )}
    </>
  );
}
