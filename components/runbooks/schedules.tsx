import { useMutation, useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { Badge } from "@/components/ui/badge";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField, SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { ListPanel } from "@/components/ui/list-panel";
import { None } from "@/components/ui/page";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import type { Column } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { LastRun, RunbookLink } from "./links";

type Schedule = Outputs["schedules"]["list"][number];

const COLUMNS: Column<Schedule>[] = [
  {
    header: "Runbook",
    cell: ({ runbook }) => <RunbookLink name={runbook} />,
    className: "min-w-32",
  },
  {
    header: "When",
    cell: ({ timing, description }) => (
      <>
        {timing}
        <p className="text-muted text-xs wrap-anywhere">{description}</p>
      </>
    ),
  },
  {
    header: "Next run",
    cell: ({ nextRunAt, enabled }) =>
      nextRunAt ? (
        <>
          <Time at={nextRunAt} />
          <p className="text-muted text-xs">In your time zone</p>
        </>
      ) : enabled ? (
        <None />
      ) : (
        <Badge tone="neutral">Disabled</Badge>
      ),
  },
  {
    header: "Last run",
    cell: ({ lastRun, lastProblem }) => (
      <>
        <LastRun run={lastRun} />
        {lastProblem && (
          <p className="text-danger mt-1 max-w-sm text-xs wrap-anywhere">{lastProblem}</p>
        )}
      </>
    ),
  },
  { header: "Owner", cell: ({ owner }) => owner, className: "wrap-anywhere" },
];

const ACTIONS = actionsColumn<Schedule>(
  ({ name }) => name,
  ScheduleDialog,
  DeleteSchedule,
  "Delete",
);

const USUAL_RULES = ["30 2 * * *", "0 * * * *", "0 6 * * SUN", "0 6 1 * *"];

/** Of one runbook, or else of all. */
export function Schedules({ runbook }: { runbook?: string }) {
  const select = (all: Schedule[]) => all.filter((one) => one.runbook === (runbook ?? one.runbook));
  return (
    <ListPanel
      title="Schedules"
      needs="operate"
      query={useQuery(trpc.schedules.list.queryOptions(undefined, { select }))}
      columns={COLUMNS}
      actions={ACTIONS}
      add={{
        label: "Add schedule",
        dialog: (close) => <ScheduleDialog runbook={runbook} onClose={close} />,
      }}
      empty={
        <p className="text-muted p-4">
          There are none. A schedule suits nightly snapshots, or a practice copy each month.
        </p>
      }
    />
  );
}

function ScheduleDialog(props: { row?: Schedule; runbook?: string; onClose: () => void }) {
  const { row, runbook, onClose } = props;
  const chooses = !row && !runbook;
  const { data: all } = useQuery(trpc.runbooks.list.queryOptions(WHOLE_LIST, { enabled: chooses }));
  const create = useMutation(trpc.schedules.create.mutationOptions(toastThen(onClose)));
  const update = useMutation(trpc.schedules.update.mutationOptions(toastThen(onClose)));
  function save(form: FormValues) {
    const enabled = form.checked("enabled");
    const notBefore = form.text("notBefore")
      ? new Date(form.text("notBefore")).getTime()
      : undefined;
    const settings = {
      notBefore,
      name: form.text("name"),
      description: form.text("description"),
      cron: form.text("cron").trim() || null,
      timeZone: form.text("timeZone"),
    };
    // Enabling one anew would make whoever only renames it its owner.
    const switched = enabled === row?.enabled && notBefore === undefined ? undefined : enabled;
    if (row) update.mutate({ ...settings, schedule: row.id, enabled: switched });
    else create.mutate({ ...settings, enabled, runbook: runbook ?? form.text("runbook") });
  }
  return (
    <FormDialog
      guarded
      title={row ? `Change ${row.name}` : "Add schedule"}
      description="It runs with the rights of its owner, who last enabled or retimed it. It never overwrites or moves production."
      submit={row ? "Save" : "Add schedule"}
      mutation={row ? update : create}
      onClose={onClose}
      onSubmit={save}
    >
      <TextField name="name" label="Name" required defaultValue={row?.name} />
      <TextField
        name="description"
        label="Description (optional)"
        defaultValue={row?.description}
      />
      {chooses && (
        <SelectField
          name="runbook"
          label="Runbook"
          required
          choices={all?.rows.map(({ name }) => name) ?? []}
        />
      )}
      <TextField
        name="cron"
        label="Cron rule"
        help="Minute, hour, day, month and weekday. Without one, it runs only when asked."
        mono
        suggestions={USUAL_RULES}
        defaultValue={row ? (row.cron ?? "") : USUAL_RULES[0]}
      />
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField
          name="timeZone"
          label="Time zone"
          required
          suggestions={Intl.supportedValuesOf("timeZone")}
          defaultValue={row?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone}
        />
        <TextField
          name="notBefore"
          label="Not before (optional)"
          type="datetime-local"
          help={
            <>
              In your time zone. Runs until then are left out.
              {row?.nextRunAt && (
                <>
                  {" "}
                  The next is at <Time at={row.nextRunAt} />.
                </>
              )}
            </>
          }
        />
      </div>
      <CheckField name="enabled" label="Enabled" defaultChecked={row?.enabled ?? true} />
    </FormDialog>
  );
}

function DeleteSchedule({ row: { id, name }, onClose }: RowDialogProps<Schedule>) {
  const remove = useMutation(trpc.schedules.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description="A run that it has begun goes on."
      submit="Delete schedule"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ schedule: id })}
    />
  );
}
