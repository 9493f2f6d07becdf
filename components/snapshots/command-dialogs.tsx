"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { type ComponentType, useState } from "react";
import { SNAPSHOT, trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { FormCsmcliLine } from "@/components/scripts/csmcli-line";
import { CommandDialog, type CommandDialogProps } from "@/components/session/command-dialog";
import { FormDialog } from "@/components/ui/dialog";
import type { FormValues } from "@/components/ui/form";
import { toastThen } from "@/components/ui/toast";
import { sessionCommandLine } from "@/server/domain/scripts/lines";
import { NameField, PriorityField, SourceField } from "./fields";

/** It loses nothing, so it needs no preview. */
export function CreateSnapshotDialog({ session: { name }, command, onClose }: CommandDialogProps) {
  const create = useMutation(trpc.sessions.run.mutationOptions(toastThen(onClose)));
  const requestIn = ({ text }: FormValues) => ({
    name,
    action: command.action,
    choices: { newName: text("newName").trim() || undefined, priority: Number(text("priority")) },
  });
  return (
    <FormDialog
      title={`${command.label}: ${name}`}
      description={command.description}
      submit={command.label}
      mutation={create}
      onSubmit={(form) => create.mutate(requestIn(form))}
      onClose={onClose}
    >
      <NameField />
      <PriorityField />
      <FormCsmcliLine lineOf={(form) => sessionCommandLine(requestIn(form))} />
    </FormDialog>
  );
}

/** Until a group is chosen it is the newest, on the server as in the field. */
export function RestoreVolumesDialog({ from, ...dialog }: CommandDialogProps & { from?: string }) {
  const [restoreFrom, choose] = useState(from);
  const { data } = useQuery(
    trpc.snapshots.list.queryOptions({ session: dialog.session.name, ...WHOLE_LIST }, SNAPSHOT),
  );
  const groups = data?.rows.filter(({ notRestorable }) => notRestorable === null) ?? [];
  const shown = restoreFrom ?? groups[0]?.name;
  return (
    <CommandDialog
      {...dialog}
      choices={{ restoreFrom: shown }}
      fields={shown && <SourceField groups={groups} value={shown} onChange={choose} />}
    />
  );
}

/** The commands that take choices, by action. */
export const SNAPSHOT_DIALOGS: Partial<Record<string, ComponentType<CommandDialogProps>>> = {
  create_snapshot: CreateSnapshotDialog,
  restore: RestoreVolumesDialog,
};
