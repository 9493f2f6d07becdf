"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus, WandSparkles } from "lucide-react";
import { useRouter } from "next/navigation";
import { api, SNAPSHOT, trpc } from "@/components/api/client";
import { Button, LinkButton } from "@/components/ui/button";
import { DialogButton } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form, FormError } from "@/components/ui/form";
import { Page } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { toastMessages } from "@/components/ui/toast";
import { useUnsaved } from "@/components/ui/unsaved";
import { useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { contentsOf, draftOf, keyed, type DraftStage } from "./draft";
import { runbookHref, RUNBOOKS } from "./links";
import { StageEditor } from "./stage-editor";
import { TemplateDialog } from "./template-dialog";
import { useDraft } from "./use-draft";

export function EditorPage() {
  const name = useUrlParameter("name") ?? "";
  const query = useQuery(
    trpc.runbooks.get.queryOptions({ name }, { ...SNAPSHOT, enabled: name !== "" }),
  );
  return (
    <Page
      title={name ? `Edit ${name}` : "New runbook"}
      parent={RUNBOOKS}
      summary="Stages run in order. Within a stage, sessions run side by side, each through its own steps in turn."
    >
      {name ? <Loaded query={query}>{(saved) => <Editor saved={saved} />}</Loaded> : <Editor />}
    </Page>
  );
}

function Editor({ saved }: { saved?: Outputs["runbooks"]["get"] }) {
  const router = useRouter();
  const { opened, draft, setDraft, isChanged } = useDraft(saved);
  const { stages } = draft;
  const save = useMutation({
    mutationFn: ({ name, ...rest }: ReturnType<typeof contentsOf>) =>
      opened
        ? api.runbooks.update.mutate({
            ...rest,
            name: opened.name,
            newName: name,
            changedAt: opened.changedAt,
          })
        : api.runbooks.create.mutate({ ...rest, name }),
    onSuccess(answer, { name }) {
      toastMessages(answer);
      router.push(runbookHref(name.trim()));
    },
  });
  useUnsaved(isChanged && !save.isSuccess);
  // An error is shown at a place in the list, which a change may give to another step.
  function change(next: DraftStage[]) {
    if (save.error) save.reset();
    setDraft((present) => ({ ...present, stages: next }));
  }
  const stepsBefore = (index: number) =>
    stages.slice(0, index).reduce((sum, { steps }) => sum + steps.length, 0);

  return (
    <Form
      error={save.error}
      className="max-w-5xl space-y-4 **:scroll-mb-20"
      onSubmit={() => save.mutate(contentsOf(draft))}
    >
      <div className="grid gap-4 sm:grid-cols-[1fr_2fr]">
        <TextField
          name="name"
          label="Name"
          required
          maxLength={100}
          value={draft.name}
          onChange={({ target }) => setDraft({ ...draft, name: target.value })}
        />
        <TextField
          name="description"
          label="Description (optional)"
          maxLength={500}
          value={draft.description}
          onChange={({ target }) => setDraft({ ...draft, description: target.value })}
        />
      </div>
      {stages.map((stage, index) => (
        <StageEditor
          key={stage.key}
          stages={stages}
          stage={stage}
          firstNumber={stepsBefore(index) + 1}
          onChange={change}
        />
      ))}
      <div className="flex flex-wrap gap-2">
        <DialogButton
          icon={WandSparkles}
          dialog={(close) => (
            <TemplateDialog
              onDraft={(more) => change([...stages, ...more.map(draftOf)])}
              onClose={close}
            />
          )}
        >
          Add from a template
        </DialogButton>
        <Button
          icon={Plus}
          onClick={() =>
            change([...stages, keyed({ name: `Stage ${stages.length + 1}`, steps: [] })])
          }
        >
          Add stage
        </Button>
      </div>
      <div className="bg-canvas sticky bottom-0 flex flex-wrap items-center justify-end gap-2 border-t py-3">
        <div className="basis-full empty:hidden">
          <FormError error={save.error} />
        </div>
        {isChanged && <p className="text-muted mr-auto">Unsaved changes</p>}
        <LinkButton href={saved ? runbookHref(saved.name) : RUNBOOKS.href}>Cancel</LinkButton>
        <Button
          type="submit"
          variant="primary"
          busy={save.isPending}
          unavailable={stages.length === 0 && "Add a stage first."}
        >
          Save
        </Button>
      </div>
    </Form>
  );
}
