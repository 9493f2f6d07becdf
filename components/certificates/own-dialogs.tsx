import { useMutation } from "@tanstack/react-query";
import { X } from "lucide-react";
import { useState } from "react";
import { api, trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { FileChooser } from "@/components/ui/file-chooser";
import { toastThen } from "@/components/ui/toast";
import { KEY_SIZES, type CertificateUse } from "@/server/domain/certificates/limits";
import { OWN_NAMES } from "@/server/domain/messages/certificates";
import { encoded } from "./certificate";

interface OwnDialogProps {
  use: CertificateUse;
  onClose: () => void;
}

const SUBJECT = {
  organization: "Organization",
  unit: "Unit",
  locality: "Town",
  state: "State or province",
  country: "Country code",
};

export function RequestDialog({ use, onClose }: OwnDialogProps) {
  const create = useMutation(trpc.certificates.requests.create.mutationOptions(toastThen(onClose)));
  const isConsole = use === "console";
  return (
    <FormDialog
      guarded
      title={`Request the ${OWN_NAMES[use]}`}
      description="Lockstep makes a key, which it keeps, and a request for your CA to sign. The certificate in use stays in use."
      submit="Make the request"
      mutation={create}
      onClose={onClose}
      onSubmit={({ text }) =>
        create.mutate({
          use,
          commonName: text("commonName"),
          hosts: text("hosts")
            .split(/[;,\s]+/)
            .filter(Boolean),
          keySize: KEY_SIZES.find((size) => String(size) === text("keySize")),
          ...Object.fromEntries(Object.keys(SUBJECT).map((name) => [name, text(name)])),
        })
      }
    >
      <TextField
        name="commonName"
        label="Common name"
        required
        help={isConsole && "The name that users type to reach the console."}
        defaultValue={isConsole ? location.hostname : "Lockstep"}
      />
      {isConsole && (
        <TextField name="hosts" label="Other names and addresses" help="With commas between." />
      )}
      <div className="grid gap-4 sm:grid-cols-2">
        {Object.entries(SUBJECT).map(([name, label]) => (
          <TextField key={name} name={name} label={label} placeholder="Optional" />
        ))}
        <SelectField
          name="keySize"
          label="Key"
          defaultValue="3072"
          choices={KEY_SIZES.map((size) => ({ value: String(size), label: `RSA ${size}` }))}
        />
      </div>
    </FormDialog>
  );
}

export function InstallDialog({ use, onClose }: OwnDialogProps) {
  const [files, setFiles] = useState<File[]>([]);
  const install = useMutation({
    mutationFn: async (password: string) =>
      api.certificates.own.install.mutate({ use, password, files: await encoded(files) }),
    ...toastThen(onClose),
  });
  const choose = (chosen: File[]) => {
    setFiles(chosen);
    install.reset();
  };
  const allBut = (file: File) => files.filter(({ name }) => name !== file.name);
  return (
    <FormDialog
      title={`Install the ${OWN_NAMES[use]}`}
      description="Add your CA’s answer to a request, with its signers, or else a certificate and its key. If anything is wrong, nothing changes."
      submit="Install"
      unavailable={files.length === 0 && "Choose a file first."}
      mutation={install}
      onClose={onClose}
      onSubmit={({ text }) => install.mutate(text("password"))}
    >
      <FileChooser
        kind={files.length > 0 ? "another file" : "a file"}
        hint="PEM, DER, PKCS#7 or PKCS#12, up to 1 MiB"
        onChoose={(file) => choose([...allBut(file), file])}
      />
      <ul aria-label="Chosen files" className="divide-y rounded-md border empty:hidden">
        {files.map((file) => (
          <li key={file.name} className="flex items-center justify-between py-1 pr-1 pl-3">
            <span className="wrap-anywhere">{file.name}</span>
            <Button
              small
              variant="quiet"
              icon={X}
              aria-label={`Leave out ${file.name}`}
              onClick={() => choose(allBut(file))}
            />
          </li>
        ))}
      </ul>
      <TextField type="password" name="password" label="Password" help="If a file has one." />
    </FormDialog>
  );
}

const REMOVALS = {
  console: {
    title: "Go back to the built-in certificate?",
    description:
      "The installed certificate and its key are deleted. Browsers will warn unless they trust the server’s tls/ca.pem.",
    submit: "Use the built-in one",
  },
  client: {
    title: "Remove the client certificate?",
    description:
      "It is deleted, with its key. Hosts that demand one will refuse Lockstep, and cannot be swapped.",
    submit: "Remove",
  },
};

export function RemoveDialog({ use, onClose }: OwnDialogProps) {
  const remove = useMutation(trpc.certificates.own.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      {...REMOVALS[use]}
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ use })}
    />
  );
}

export function RemoveRequestDialog({ use, onClose }: OwnDialogProps) {
  const remove = useMutation(trpc.certificates.requests.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Delete the request?"
      description="Its key is deleted too, so an answer to it could not be installed."
      submit="Delete"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ use })}
    />
  );
}
