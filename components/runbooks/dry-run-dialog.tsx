"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { api, trpc } from "@/components/api/client";
import { PREVIEW } from "@/components/session/previewed-dialog";
import { StepIcon } from "@/components/session/run";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField, FieldGroup, TextField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/notice";
import { Loaded } from "@/components/ui/states";
import { useTypedName } from "@/components/ui/typed-name";
import type { Inputs, Outputs } from "@/server/api/trpc/router";
import { describeOverwrites } from "@/server/domain/planning/preview";
import { count, listed } from "@/server/domain/words";
import { runHref } from "./links";
import { StageList } from "./stage-list";

type DryRun = Outputs["runbooks"]["dryRun"];
type Scope = Omit<Inputs["runbooks"]["dryRun"], "of">;

interface DryRunDialogProps {
  of: Inputs["runbooks"]["dryRun"]["of"];
  verb: "Run" | "Resume" | "Drill";
  /** What is typed to confirm a run that can lose data. */
  name: string;
  /** Those that may be left out. Without it, nothing may. */
  sessions?: string[];
  onClose: () => void;
}

/** Every run begins here: its dry run is also its confirmation. */
export function DryRunDialog({ of, verb, name, sessions, onClose }: DryRunDialogProps) {
  const router = useRouter();
  const [scope, setScope] = useState<Scope>({});
  const dryRun = useQuery(trpc.runbooks.dryRun.queryOptions({ of, ...scope }, PREVIEW));
  const start = useMutation({
    mutationFn: (token: string) =>
      "id" in of
        ? api.runbooks.resume.mutate({ ...of, ...scope, token })
        : api.runbooks.start.mutate({ of, ...scope, token }),
    onSuccess({ id }) {
      onClose();
      router.push(runHref(id));
    },
  });
  const shown = dryRun.error ? undefined : dryRun.data;
  const risky = shown?.steps.filter(({ destructive }) => destructive) ?? [];
  const isDestructive = risky.length > 0;
  const typed = useTypedName(name, isDestructive && shown?.isSound === true);
  const obstacle =
    !shown || dryRun.isFetching
      ? "It needs a dry run first."
      : !shown.isSound && "A step would fail.";

  function checkAgain() {
    start.reset();
    void dryRun.refetch();
  }
  return (
    <FormDialog
      wide
      outlivesOpener={start.isSuccess}
      title={`${verb}: ${name}`}
      description="A dry run, which checks each step against the state that it will meet. Nothing has been done yet."
      submit={verb}
      danger={isDestructive}
      unavailable={obstacle || typed.unavailable}
      mutation={start}
      pinned={
        typed.field && (
          <>
            <Risk steps={risky} />
            {typed.field}
          </>
        )
      }
      extra={
        <Button busy={dryRun.isFetching} onClick={checkAgain}>
          Check again
        </Button>
      }
      onClose={onClose}
      onSubmit={() => shown && start.mutate(shown.token)}
    >
      <Loaded query={dryRun}>{(loaded) => <Forecasts dryRun={loaded} />}</Loaded>
      {sessions && <LeaveOut sessions={sessions} scope={scope} onChange={setScope} />}
    </FormDialog>
  );
}

/** Beside the confirmation, since the steps themselves may be scrolled out of sight. */
function Risk({ steps }: Pick<DryRun, "steps">) {
  const numbers = listed(
    steps.map(({ number }) => String(number)),
    8,
  );
  return (
    <p className="text-danger font-medium">
      {steps.length === 1 ? "Step" : "Steps"} {numbers} can lose data.
    </p>
  );
}

function Forecasts({ dryRun: { stages, steps } }: { dryRun: DryRun }) {
  const failing = steps.filter(({ problem }) => problem).length;
  return (
    <>
      <Notice tone={failing > 0 ? "danger" : "ok"} role="status">
        {failing > 0
          ? `${count(failing, "step")} would fail.`
          : "Every step is valid as things stand."}
      </Notice>
      <StageList
        stages={stages}
        steps={steps}
        mark={({ problem }) => problem && <StepIcon state="failed" word="Would fail" />}
        aside={({ meets }) => meets && `Meets ${meets}`}
        more={({ problem, overwrites, warnings, note }) => (
          <>
            {[...(problem ? [problem] : []), ...describeOverwrites(overwrites)].map((text) => (
              <p key={text} className="text-danger text-xs font-medium">
                {text}
              </p>
            ))}
            {warnings.length > 0 && (
              <p data-tone="warning" className="text-tone text-xs">
                {warnings.join(" ")}
              </p>
            )}
            {note && <p className="text-muted text-xs">{note}</p>}
          </>
        )}
      />
    </>
  );
}

function LeaveOut(props: { sessions: string[]; scope: Scope; onChange: (scope: Scope) => void }) {
  const { sessions, scope, onChange } = props;
  const { without = [] } = scope;
  const toggle = (name: string) =>
    without.includes(name) ? without.filter((one) => one !== name) : [...without, name];
  return (
    <details>
      <summary className="text-accent w-fit cursor-pointer font-medium">Leave steps out</summary>
      <div className="mt-2 grid gap-4 sm:grid-cols-[10rem_1fr]">
        <TextField
          name="from"
          label="Start from step"
          type="number"
          min={1}
          onChange={(event) =>
            onChange({ ...scope, from: event.target.valueAsNumber || undefined })
          }
        />
        {sessions.length > 0 && (
          <FieldGroup legend="Without these sessions" className="sm:grid-cols-3">
            {sessions.map((name) => (
              <CheckField
                key={name}
                name="leftOut"
                label={name}
                checked={without.includes(name)}
                onChange={() => onChange({ ...scope, without: toggle(name) })}
              />
            ))}
          </FieldGroup>
        )}
      </div>
    </details>
  );
}
