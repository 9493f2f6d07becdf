"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Pencil, Play, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { LinkButton } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { Page, Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { Ago } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import { useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { numbered } from "@/server/domain/runbooks/steps";
import { DryRunDialog } from "./dry-run-dialog";
import { editorHref, RUNBOOKS } from "./links";
import { RunsTable } from "./runs-table";
import { Schedules } from "./schedules";
import { StageList } from "./stage-list";

type Runbook = Outputs["runbooks"]["get"];

export function RunbookPage() {
  const name = useUrlParameter("name") ?? "";
  const query = useQuery(trpc.runbooks.get.queryOptions({ name }));
  const mayOperate = useMay("operate");
  const runbook = query.data;
  return (
    <Page
      title={runbook?.name ?? (name || "Runbook")}
      parent={RUNBOOKS}
      summary={runbook?.description}
      actions={mayOperate && runbook && <Actions runbook={runbook} />}
    >
      <Loaded query={query}>{(loaded) => <Body runbook={loaded} />}</Loaded>
    </Page>
  );
}

function Actions({ runbook: { name, sessions, obstacle } }: { runbook: Runbook }) {
  return (
    <>
      <DialogButton
        variant="primary"
        icon={Play}
        unavailable={obstacle}
        dialog={(close) => (
          <DryRunDialog
            of={{ runbook: name }}
            verb="Run"
            name={name}
            sessions={sessions}
            onClose={close}
          />
        )}
      >
        Check and run
      </DialogButton>
      {!obstacle && (
        <LinkButton href={editorHref(name)} icon={Pencil}>
          Edit
        </LinkButton>
      )}
      <DialogButton
        icon={Trash2}
        unavailable={obstacle}
        dialog={(close) => <DeleteDialog name={name} onClose={close} />}
      >
        Delete
      </DialogButton>
    </>
  );
}

function DeleteDialog({ name, onClose }: { name: string; onClose: () => void }) {
  const router = useRouter();
  const remove = useMutation(
    trpc.runbooks.remove.mutationOptions(toastThen(() => router.push(RUNBOOKS.href))),
  );
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description="Its runs and their reports stay."
      submit="Delete runbook"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}

function Body({ runbook: { name, stages, changedBy, changedAt } }: { runbook: Runbook }) {
  const changed = (
    <span className="text-muted text-xs">
      Saved by {changedBy}, <Ago at={changedAt} />
    </span>
  );
  return (
    <>
      <Panel title="Steps" actions={changed}>
        <StageList stages={stages.map((stage) => stage.name)} steps={numbered(stages)} />
      </Panel>
      <Tabs
        label="Runs and schedules"
        keep={["name"]}
        tabs={[
          { id: "runs", label: "Runs", content: <RunsTable runbook={name} /> },
          { id: "schedules", label: "Schedules", content: <Schedules runbook={name} /> },
        ]}
      />
    </>
  );
}
