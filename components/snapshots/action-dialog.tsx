"use client";

import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { api, SNAPSHOT, trpc } from "@/components/api/client";
import { FormCsmcliLine } from "@/components/scripts/csmcli-line";
import { PREVIEW, PreviewedDialog } from "@/components/session/previewed-dialog";
import type { SessionProps } from "@/components/session/session";
import { FormDialog } from "@/components/ui/dialog";
import type { FormValues } from "@/components/ui/form";
import { toastThen } from "@/components/ui/toast";
import type { SnapshotAction } from "@/server/domain/planning/snapshots";
import { snapshotCommandLine } from "@/server/domain/scripts/lines";
import { ACTION_WORDS } from "@/server/domain/snapshots/actions";
import { type Group, NameField, PriorityField, SourceField } from "./fields";

interface ActionDialogProps extends SessionProps {
  group: Group;
  action: SnapshotAction;
  onClose: () => void;
}

/** The actions that can be undone, with what each asks for. The others are previewed. */
const FIELDS: Partial<Record<SnapshotAction, (group: Group) => ReactNode>> = {
  duplicate: () => <NameField />,
  lock: () => null,
  rename: ({ name }) => <NameField value={name} />,
  set_priority: ({ priority }) => <PriorityField value={priority} />,
};

export function ActionDialog(props: ActionDialogProps) {
  return props.action in FIELDS ? <PlainAction {...props} /> : <PreviewedAction {...props} />;
}

const choicesIn = ({ text }: FormValues) => ({
  newName: text("newName").trim() || undefined,
  priority: Number(text("priority")) || undefined,
});

function PlainAction({ session, group, action, onClose }: ActionDialogProps) {
  const { label, description } = ACTION_WORDS[action];
  const run = useMutation(trpc.snapshots.run.mutationOptions(toastThen(onClose)));
  const requestIn = (form: FormValues) => {
    return { session: session.name, group: group.name, action, choices: choicesIn(form) };
  };
  return (
    <FormDialog
      title={`${label}: ${group.name}`}
      description={description}
      submit={label}
      mutation={run}
      onSubmit={(form) => run.mutate(requestIn(form))}
      onClose={onClose}
    >
      {FIELDS[action]?.(group)}
      <FormCsmcliLine lineOf={(form) => snapshotCommandLine(requestIn(form))} />
    </FormDialog>
  );
}

function PreviewedAction({ session, group, action, onClose }: ActionDialogProps) {
  const subject = { session: session.name, group: group.name };
  const hasSource = action === "restore";
  const details = useQuery(
    trpc.snapshots.get.queryOptions(hasSource ? subject : skipToken, SNAPSHOT),
  );
  const sources = details.data?.restoreSources.toReversed() ?? [];
  const [chosen, choose] = useState<string>();
  const restoreFrom = chosen ?? sources[0]?.name;
  const target = { ...subject, action, choices: { restoreFrom } };
  const isWaiting = hasSource && details.isPending;
  return (
    <PreviewedDialog
      {...ACTION_WORDS[action]}
      session={session}
      subject={group.name}
      preview={useQuery(
        trpc.snapshots.preview.queryOptions(isWaiting ? skipToken : target, PREVIEW),
      )}
      line={snapshotCommandLine(target)}
      send={(token) => api.snapshots.run.mutate({ ...target, token })}
      fields={restoreFrom && <SourceField groups={sources} value={restoreFrom} onChange={choose} />}
      onClose={onClose}
    />
  );
}
