import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { CHANNEL_KIND_NAMES, CHANNEL_KINDS } from "@/server/domain/alerts/channels";
import { type ChannelKind, DEFAULT_QUIET_SECONDS } from "@/server/domain/alerts/channels";
import { type Field, FIELDS, settingsIn } from "./channel-fields";

export type Channel = Outputs["alerts"]["channels"]["list"][number];

const KINDS = CHANNEL_KIND_NAMES.map((value) => ({ value, label: CHANNEL_KINDS[value].label }));

export function ChannelDialog({ row: channel, onClose }: { row?: Channel; onClose: () => void }) {
  const [kind, setKind] = useState<ChannelKind>(channel?.kind ?? "email");
  const save = useMutation({
    mutationFn(form: FormValues) {
      const quietSeconds = Number(form.text("quietSeconds"));
      const settings = { ...settingsIn(form, kind), quietSeconds };
      return channel
        ? api.alerts.channels.update.mutate({ name: channel.name, ...settings })
        : api.alerts.channels.add.mutate({ name: form.text("name"), kind, ...settings });
    },
    ...toastThen(onClose),
  });
  return (
    <FormDialog
      guarded
      title={channel ? `Change ${channel.name}` : "Add channel"}
      description={
        channel
          ? "Its backlog is tried at once with the new settings."
          : "It gets every alert until a rule narrows it."
      }
      submit={channel ? "Save" : "Add channel"}
      mutation={save}
      onClose={onClose}
      onSubmit={save.mutate}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        {!channel && (
          <>
            <TextField name="name" label="Name" required />
            <SelectField
              name="kind"
              label="Type"
              choices={KINDS}
              value={kind}
              onChange={({ target }) => setKind(target.value as ChannelKind)}
            />
          </>
        )}
        {FIELDS[kind].map((field) => (
          <Setting key={`${kind} ${field.name}`} field={field} channel={channel} />
        ))}
        <TextField
          name="quietSeconds"
          label="Quiet time (seconds)"
          type="number"
          required
          className="sm:col-span-2"
          help="After each message, further alerts wait this long and leave together."
          defaultValue={channel?.quietSeconds ?? DEFAULT_QUIET_SECONDS}
        />
      </div>
    </FormDialog>
  );
}

function Setting({ field, channel }: { field: Field; channel: Channel | undefined }) {
  const { name, label, help, choices, isSecret, isWide, placeholder } = field;
  const saved = Object.entries(channel?.settings ?? {}).find(([key]) => key === name)?.[1];
  const shared = { name, label, help, defaultValue: [saved ?? []].flat().join(", ") || undefined };
  if (choices) return <SelectField {...shared} choices={choices} />;
  const isSaved = isSecret && channel && channel.settings.username !== "";
  return (
    <TextField
      {...shared}
      className={isWide ? "sm:col-span-2" : undefined}
      placeholder={isSaved ? "Unchanged" : placeholder}
      {...(name === "port" && { type: "number" })}
      {...(isSecret && name !== "url" && { type: "password", autoComplete: "new-password" })}
    />
  );
}
