import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { type FormValues, valuesOf } from "@/components/ui/form";
import { ErrorNotice, MessageNotice } from "@/components/ui/notice";
import { toastThen } from "@/components/ui/toast";
import { DIRECTORY_PRESETS, type DirectorySettings } from "@/server/domain/directory";

const KINDS = [
  { value: "ldap", label: "OpenLDAP and others" },
  { value: "ad", label: "Active Directory" },
];

const settingsIn = ({ text }: FormValues) => ({
  urls: text("urls").match(/[^\s,]+/g) ?? [],
  bindDn: text("bindDn"),
  bindPassword: text("bindPassword") || undefined,
  userBase: text("userBase"),
  userAttribute: text("userAttribute"),
  userFilter: text("userFilter"),
  groupBase: text("groupBase"),
  groupFilter: text("groupFilter"),
});

interface DirectoryDialogProps {
  stored: DirectorySettings | null;
  onClose: () => void;
}

export function DirectoryDialog({ stored, onClose }: DirectoryDialogProps) {
  const [chosen, choose] = useState<keyof typeof DIRECTORY_PRESETS>();
  const storedKind = stored?.userAttribute === DIRECTORY_PRESETS.ad.userAttribute ? "ad" : "ldap";
  const search = chosen ? DIRECTORY_PRESETS[chosen] : (stored ?? DIRECTORY_PRESETS.ldap);
  const save = useMutation(trpc.access.directory.set.mutationOptions(toastThen(onClose)));
  const test = useMutation(trpc.access.directory.test.mutationOptions());

  function runTest(form: HTMLFormElement | null) {
    if (!form?.reportValidity()) return;
    const values = valuesOf(form);
    const username = values.text("username").trim() || undefined;
    test.mutate({ settings: settingsIn(values), username });
  }
  const field = (name: string, label: string, value: string | undefined, help?: string) => (
    <TextField name={name} label={label} defaultValue={value} help={help} mono required />
  );

  return (
    <FormDialog
      wide
      guarded
      title="Directory"
      description="Its certificate authority must be in the trust store, under Certificates."
      submit="Save"
      mutation={save}
      extra={
        <Button busy={test.isPending} onClick={(event) => runTest(event.currentTarget.form)}>
          Test
        </Button>
      }
      onClose={onClose}
      onSubmit={(form) => save.mutate(settingsIn(form))}
    >
      <div className="grid gap-3 sm:grid-cols-2">
        {field(
          "urls",
          "Servers",
          stored?.urls.join(" "),
          "Up to three: ldaps://HOST, or ldap://HOST for StartTLS.",
        )}
        <SelectField
          name="kind"
          label="Kind"
          help="It fills in the attribute and the filters."
          choices={KINDS}
          value={chosen ?? storedKind}
          onChange={(event) => choose(event.target.value === "ad" ? "ad" : "ldap")}
        />
        {field("bindDn", "Search account’s DN", stored?.bindDn)}
        <TextField
          name="bindPassword"
          label="Its password"
          type="password"
          autoComplete="new-password"
          placeholder={stored ? "Unchanged" : undefined}
          required={!stored}
        />
        {field("userBase", "User base", stored?.userBase, "The DN that users are under.")}
        {field("groupBase", "Group base", stored?.groupBase, "The DN that groups are under.")}
      </div>
      <div key={chosen} className="grid gap-3 sm:grid-cols-2">
        {field("userFilter", "User filter", search.userFilter)}
        {field("groupFilter", "Group filter", search.groupFilter)}
        {field("userAttribute", "Name attribute", search.userAttribute)}
        <TextField
          name="username"
          label="User to look up (optional)"
          help="Test shows their groups and role."
        />
      </div>
      <div aria-live="polite" className="space-y-2 empty:hidden">
        <ErrorNotice error={test.error} />
        {test.data?.messages.map((message) => (
          <MessageNotice key={message.text} message={message} />
        ))}
      </div>
    </FormDialog>
  );
}
