"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { trpc } from "@/components/api/client";
import { StepIcon, Steps } from "@/components/session/run";
import { SessionLink } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { Button } from "@/components/ui/button";
import { useNow } from "@/components/ui/clock";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { formatDuration } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { None, Page, Panel } from "@/components/ui/page";
import { Progress } from "@/components/ui/progress";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { toastError, toastThen } from "@/components/ui/toast";
import { useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { spanOf } from "@/server/domain/runbooks/measures";
import { isAtPause, isOver, type Entry } from "@/server/domain/runbooks/run";
import { sessionsIn } from "@/server/domain/runbooks/steps";
import { DryRunDialog } from "./dry-run-dialog";
import { RUNBOOKS, RunStateBadge } from "./links";
import { ReportButtons } from "./report-buttons";
import { StageList } from "./stage-list";

type Run = Outputs["runbooks"]["run"];

export function RunPage() {
  const id = Number(useUrlParameter("id"));
  const query = useQuery(trpc.runbooks.run.queryOptions({ id }));
  const run = query.data;
  return (
    <Page
      title={run ? `${run.title}, run ${id}` : "Run"}
      parent={RUNBOOKS}
      summary={run && <Origin run={run} />}
      actions={run && <Actions run={run} />}
    >
      <Loaded query={query}>{(loaded) => <Body run={loaded} />}</Loaded>
    </Page>
  );
}

function Origin({ run: { user, schedule, approvedBy, startedAt } }: { run: Run }) {
  return (
    <>
      Started <Time at={startedAt} /> by {schedule ? `the schedule ${schedule}, for ${user}` : user}
      {approvedBy && `, with the approval of ${approvedBy}`}.
    </>
  );
}

function Actions({ run }: { run: Run }) {
  const { id, name, state, endedAt, cancelledBy, entries } = run;
  const mayOperate = useMay("operate");
  const sessions = sessionsIn(entries.filter((entry) => !isOver(entry)));
  return (
    <>
      {mayOperate && state === "Failed" && (
        <DialogButton
          variant="primary"
          icon={Play}
          dialog={(close) => (
            <DryRunDialog
              of={{ id }}
              verb="Resume"
              name={name}
              sessions={sessions}
              onClose={close}
            />
          )}
        >
          Resume
        </DialogButton>
      )}
      {mayOperate && !cancelledBy && (endedAt === null || state === "Failed") && (
        <DialogButton dialog={(close) => <CancelDialog id={id} onClose={close} />}>
          Cancel run
        </DialogButton>
      )}
      <ReportButtons id={id} />
    </>
  );
}

function CancelDialog({ id, onClose }: { id: number; onClose: () => void }) {
  const cancel = useMutation(trpc.runbooks.cancel.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Cancel run ${id} for good?`}
      description="A command that has begun will finish, and nothing is undone. The sessions stay where the run has left them."
      submit="Cancel run"
      decline="Keep the run"
      danger
      outlivesOpener
      mutation={cancel}
      onClose={onClose}
      onSubmit={() => cancel.mutate({ id })}
    />
  );
}

function Took({ startedAt, endedAt }: Pick<Entry, "startedAt" | "endedAt">) {
  const now = useNow();
  if (startedAt === null) return null;
  return endedAt === null ? formatDuration((now - startedAt) / 1000) : spanOf(endedAt - startedAt);
}

function Body({ run }: { run: Run }) {
  const { state, entries, failure, history } = run;
  const toDo = entries.filter((entry) => entry.state !== "skipped").length;
  const measured = run.measures.filter(({ copies, gaps }) => copies.length + gaps.length > 0);
  return (
    <>
      <div className="bg-surface flex flex-wrap items-center gap-x-6 gap-y-2 rounded-lg border px-4 py-3">
        <div role="group" aria-label="State">
          <p role="status">
            <RunStateBadge state={state} look="large" />
          </p>
        </div>
        <p className="text-muted">
          {run.stepsDone} of {toDo} steps done · <Took {...run} />
        </p>
        <div className="min-w-40 grow">
          <Progress label="Steps done" value={(100 * run.stepsDone) / Math.max(toDo, 1)} />
        </div>
      </div>
      {failure && (
        <Notice tone="danger" role="alert">
          {failure}
        </Notice>
      )}
      {entries.filter(isAtPause).map((entry) => (
        <Pause key={entry.number} id={run.id} entry={entry} />
      ))}
      <Panel title="Steps">
        <StageList
          stages={run.stages}
          steps={entries}
          mark={(entry) => (
            <StepIcon
              state={isAtPause(entry) ? "waiting" : entry.state}
              word={isAtPause(entry) ? "Waiting" : undefined}
            />
          )}
          aside={(entry) => <Took {...entry} />}
          more={(entry) => <Particulars entry={entry} />}
        />
      </Panel>
      {measured.length > 0 && (
        <Panel flush title="Measured">
          <Table
            label="Measured"
            columns={MEASURES}
            rows={measured}
            rowKey={({ session }) => session}
          />
        </Panel>
      )}
      {history.length > 0 && (
        <Panel title="Interruptions">
          {history.map(({ at, text }, index) => (
            <p key={index} className="wrap-anywhere">
              <span className="text-muted mr-3">
                <Time at={at} />
              </span>
              {text}
            </p>
          ))}
        </Panel>
      )}
    </>
  );
}

function Pause({ id, entry: { number, step } }: { id: number; entry: Entry }) {
  const proceed = useMutation(trpc.runbooks.proceed.mutationOptions({ onError: toastError }));
  const button = (
    <Button
      variant="primary"
      busy={proceed.isPending}
      onClick={() => proceed.mutate({ id, step: number })}
    >
      Done
    </Button>
  );
  return (
    <Notice
      tone="warning"
      role="alert"
      title={`The run goes on when you have done step ${number}`}
      action={useMay("operate") && button}
    >
      {"text" in step && step.text}
    </Notice>
  );
}

/** A command's own steps are shown only while they matter. */
function Particulars({ entry: { state, detail, actions, findings = [] } }: { entry: Entry }) {
  const isOpen = actions?.some((action) => action.state === "running" || action.state === "failed");
  return (
    <>
      {detail && (
        <p
          className={state === "failed" ? "text-danger text-xs font-medium" : "text-muted text-xs"}
        >
          {detail}
        </p>
      )}
      {findings.map(({ severity, text }) => (
        <p key={text} className="text-muted text-xs">
          {severity}: {text}
        </p>
      ))}
      {actions && isOpen && (
        <div className="border-l py-1 pl-3">
          <Steps run={{ steps: actions }} />
        </div>
      )}
    </>
  );
}

const MEASURES: Column<Run["measures"][number]>[] = [
  { header: "Session", cell: ({ session }) => <SessionLink name={session} /> },
  {
    header: "Consistent copy",
    cell: ({ copies }) =>
      copies.map(({ role, verdict }) => `${role}: ${verdict}`).join(", ") || <None />,
  },
  {
    header: "Recovery point",
    cell: ({ copies }) => {
      const at = copies.at(-1)?.at;
      return at ? <Time at={at} /> : <None />;
    },
  },
  {
    header: "Time to recover",
    cell: ({ copies }) => copies.map(({ tookMs }) => spanOf(tookMs)).join(", ") || <None />,
  },
  {
    header: "Protection paused",
    cell: ({ gaps }) =>
      gaps
        .map(({ from, to }) => (to === null ? "Not seen to resume" : spanOf(to - from)))
        .join(", ") || "Not at all",
  },
];
