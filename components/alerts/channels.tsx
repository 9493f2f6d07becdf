import { useMutation, useQuery } from "@tanstack/react-query";
import { BellOff, MailPlus, Send } from "lucide-react";
import { trpc } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { formatNumber } from "@/components/ui/format";
import { ListPanel } from "@/components/ui/list-panel";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { Ago, Time } from "@/components/ui/time";
import { TOAST_OUTCOME, toastThen } from "@/components/ui/toast";
import { CHANNEL_KINDS } from "@/server/domain/alerts/channels";
import { count, listed } from "@/server/domain/words";
import { type Channel, ChannelDialog } from "./channel-dialog";
import { RecipientsDialog } from "./recipients-dialog";

const NOTE = "text-muted mt-0.5 text-xs wrap-anywhere";

function LastResult({ kind, lastTriedAt, lastProblem }: Channel) {
  if (lastTriedAt === null) return <span className="text-muted">Nothing sent yet</span>;
  const success = CHANNEL_KINDS[kind].hasReceipt ? "Delivered" : "Sent";
  return (
    <div className="max-w-sm">
      <Badge tone={lastProblem ? "warning" : "ok"}>{lastProblem ? "Failed" : success}</Badge>{" "}
      <span className={NOTE}>
        <Ago at={lastTriedAt} />
      </span>
      {lastProblem && <p className={NOTE}>{lastProblem}</p>}
    </div>
  );
}

const COLUMNS: Column<Channel>[] = [
  { header: "Type", cell: ({ kind }) => CHANNEL_KINDS[kind].label, className: "whitespace-nowrap" },
  {
    header: "Destination",
    className: "sm:min-w-52",
    cell: ({ destination, settings: { engineId } }) => (
      <div>
        <p className="wrap-anywhere">{destination}</p>
        {engineId && <p className={NOTE}>Engine ID {engineId}</p>}
      </div>
    ),
  },
  { header: "Rules", cell: ({ rules }) => listed(rules) || "Every alert" },
  { header: "Last result", cell: (channel) => <LastResult {...channel} /> },
  {
    header: "Backlog",
    kind: "number",
    cell: ({ backlog, dropped, nextTryAt }) => (
      <div>
        {formatNumber(backlog)}
        {dropped > 0 && <p className={NOTE}>{formatNumber(dropped)} dropped</p>}
        {nextTryAt !== null && (
          <p className={NOTE}>
            Next at <Time at={nextTryAt} />
          </p>
        )}
      </div>
    ),
  },
];

const CHANGES = actionsColumn<Channel>(({ name }) => name, ChannelDialog, RemoveChannel);

const ACTIONS: Column<Channel> = {
  ...CHANGES,
  cell: (channel) => (
    <>
      <SendTest name={channel.name} />
      {CHANGES.cell(channel)}
    </>
  ),
};

export function Channels() {
  const query = useQuery(trpc.alerts.channels.list.queryOptions());
  return (
    <ListPanel
      title="Channels"
      query={query}
      columns={COLUMNS}
      actions={ACTIONS}
      add={{ label: "Add channel", dialog: (close) => <ChannelDialog onClose={close} /> }}
      extra={
        query.data?.some(({ kind }) => kind === "email") && (
          <DialogButton
            small
            icon={MailPlus}
            dialog={(close) => <RecipientsDialog onClose={close} />}
          >
            Add email recipients
          </DialogButton>
        )
      }
      empty={
        <Empty icon={BellOff} title="Nobody is told yet">
          An administrator can send alerts by SNMP trap, email, syslog or webhook.
        </Empty>
      }
    />
  );
}

function SendTest({ name }: { name: string }) {
  const test = useMutation(trpc.alerts.channels.test.mutationOptions(TOAST_OUTCOME));
  return (
    <Button
      small
      variant="quiet"
      icon={Send}
      aria-label={`Send a test by ${name}`}
      busy={test.isPending}
      onClick={() => test.mutate({ name })}
    />
  );
}

function RemoveChannel({ row: { name, backlog }, onClose }: RowDialogProps<Channel>) {
  const remove = useMutation(trpc.alerts.channels.remove.mutationOptions(toastThen(onClose)));
  const waiting = backlog > 0 ? `, and ${count(backlog, "alert")} that it has not delivered` : "";
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description={`Its rules go with it${waiting}.`}
      submit="Remove channel"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}
