"use client";

import { useMutation } from "@tanstack/react-query";
import { FileTerminal } from "lucide-react";
import { api } from "@/components/api/client";
import { systemChoice, useSystems } from "@/components/storage/system";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { FieldGroup, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { MessageNotice } from "@/components/ui/notice";
import { TextFile } from "@/components/ui/text-file";
import type { Inputs } from "@/server/api/trpc/router";
import { commandLine } from "@/server/domain/scripts/lines";
import type { Replacement } from "@/server/domain/scripts/mapping";
import { FormCsmcliLine } from "./csmcli-line";

interface ExportProps {
  /** Without one, every session. */
  session?: { name: string; sites: { systems: { id: string }[] }[] };
}

export function ExportScriptButton({ session }: ExportProps) {
  return (
    <DialogButton
      variant={session ? "quiet" : "secondary"}
      icon={FileTerminal}
      dialog={(close) => <ExportDialog session={session} onClose={close} />}
    >
      Export script
    </DialogButton>
  );
}

const reveal = (element: HTMLElement | null) => element?.scrollIntoView({ block: "nearest" });

const joined = (all: Replacement[]) =>
  all.map(({ from, to }) => `${from}=${to}`).join(",") || undefined;

function ExportDialog({ session, onClose }: ExportProps & { onClose: () => void }) {
  const known = useSystems() ?? [];
  const own = session?.sites.flatMap(({ systems }) => systems.map(({ id }) => id));
  const systems = known.filter(({ id }) => own?.includes(id) ?? true);
  const exported = useMutation({
    mutationFn: (input: Inputs["sessions"]["script"]) => api.sessions.script.query(input),
  });
  const sessions = session ? [session.name] : [];
  const fileName = `${session?.name.replace(/\W+/g, "_") ?? "sessions"}.csmcli`;
  const mappingIn = ({ text }: FormValues) => ({
    systems: systems.map(({ id }) => ({ from: id, to: text(id).trim() })).filter(({ to }) => to),
    names: text("from") ? [{ from: text("from"), to: text("names") }] : [],
  });
  const lineOf = (values: FormValues) => {
    const mapping = mappingIn(values);
    const flags = {
      file: fileName,
      systems: joined(mapping.systems),
      names: joined(mapping.names),
    };
    return commandLine("exportscript", flags, ...sessions);
  };
  return (
    <FormDialog
      wide
      title={`Export ${session?.name ?? "every session"} as a script`}
      description="csmcli commands that make the same sessions, options and copy sets. They start nothing."
      submit="Write script"
      mutation={exported}
      onSubmit={(values) => exported.mutate({ sessions, ...mappingIn(values) })}
      onClose={onClose}
    >
      {/* A script that no longer matches the fields must not stay to be downloaded. */}
      <div onInput={() => exported.reset()} className="flex flex-col gap-4">
        <FieldGroup legend="Put other systems in their place" className="sm:grid-cols-3">
          {systems.map((system) => (
            <TextField
              key={system.id}
              mono
              name={system.id}
              label={systemChoice(system).label}
              placeholder="Unchanged"
              suggestions={known
                .filter(({ id, family }) => family === system.family && id !== system.id)
                .map(({ id }) => id)}
            />
          ))}
        </FieldGroup>
        <FieldGroup
          legend="Rename sessions, and SVC and XIV volumes"
          className="items-start sm:grid-cols-3"
        >
          <TextField mono name="from" label="Replace" placeholder="test_" />
          <TextField mono name="names" label="With" placeholder="prod_" />
        </FieldGroup>
      </div>
      <FormCsmcliLine lineOf={lineOf} />
      {exported.data && (
        <div ref={reveal} className="space-y-2">
          {exported.data.messages.map((message) => (
            <MessageNotice key={message.text} message={message} />
          ))}
          <TextFile short title="The script" fileName={fileName} text={exported.data.script} />
        </div>
      )}
    </FormDialog>
  );
}
