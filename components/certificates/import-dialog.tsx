import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, trpc } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import { Badge } from "@/components/ui/badge";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField, TextField } from "@/components/ui/fields";
import { FileChooser } from "@/components/ui/file-chooser";
import { MessageNotice } from "@/components/ui/notice";
import { toastThen } from "@/components/ui/toast";
import { count } from "@/server/domain/words";
import { CertificateDetails, encoded, FORMATS } from "./certificate";

async function preview({ file, password }: { file: File; password?: string }) {
  const input = { files: await encoded([file]), password };
  return { input, ...(await api.certificates.trusted.preview.mutate(input)) };
}

export function ImportDialog({ onClose }: { onClose: () => void }) {
  const check = useMutation({ mutationFn: preview });
  const [isLocked, setLocked] = useState(false);
  if (check.isSuccess) return <Review {...check.data} onClose={onClose} />;

  const file = check.variables?.file;
  const onError = (error: unknown) => setLocked("password" in problemOf(error).fields);
  return (
    <FormDialog
      title="Import certificates"
      description="You will see what the file holds before anything is trusted."
      submit="Read the file"
      unavailable={!file && "Choose a file first."}
      mutation={check}
      onClose={onClose}
      onSubmit={({ text }) =>
        file && check.mutate({ file, password: text("password") }, { onError })
      }
    >
      <FileChooser
        kind="a certificate file"
        hint={file?.name ?? FORMATS}
        onChoose={(file) => check.mutate({ file }, { onError })}
      />
      {isLocked && <TextField autoFocus type="password" name="password" label="Password" />}
    </FormDialog>
  );
}

const LEFT_OUT = {
  trusted: { tone: "ok", children: "Already trusted" },
  expired: { tone: "danger", children: "Left out: expired" },
  "not a CA": { tone: "neutral", children: "Left out: not a CA" },
} as const;

type ReviewProps = Awaited<ReturnType<typeof preview>> & { onClose: () => void };

function Review({ input, certificates, messages, onClose }: ReviewProps) {
  const fresh = certificates.filter(({ verdict }) => verdict === "new");
  const [only, setOnly] = useState(fresh.map(({ fingerprint }) => fingerprint));
  const tick = (fingerprint: string, isOn: boolean) =>
    setOnly(isOn ? [...only, fingerprint] : only.filter((other) => other !== fingerprint));
  const { onSuccess } = toastThen(onClose);
  const trust = useMutation(
    trpc.certificates.trusted.import.mutationOptions({
      // The review has shown the rest.
      onSuccess: ({ added, messages }) => onSuccess({ messages: messages.slice(0, added.length) }),
    }),
  );
  return (
    <FormDialog
      wide
      title="Import certificates"
      description="Compare each fingerprint with one that its owner gave you by another way."
      submit={`Trust ${count(only.length, "certificate")}`}
      unavailable={only.length === 0 && "Only a current CA that is not yet trusted can be chosen."}
      mutation={trust}
      onClose={onClose}
      onSubmit={() => trust.mutate({ ...input, only })}
    >
      {messages.map((message) => (
        <MessageNotice key={message.id} message={message} />
      ))}
      <ul aria-label="In the file" className="divide-y rounded-lg border">
        {[...new Set([...fresh, ...certificates])].map((certificate) => {
          const { fingerprint, name, verdict } = certificate;
          return (
            <li key={fingerprint} className="space-y-2 p-3">
              {verdict === "new" ? (
                <CheckField
                  name={fingerprint}
                  label={name}
                  checked={only.includes(fingerprint)}
                  onChange={({ target }) => tick(fingerprint, target.checked)}
                />
              ) : (
                <p className="flex flex-wrap items-center gap-2 font-medium wrap-anywhere">
                  {name} <Badge {...LEFT_OUT[verdict]} />
                </p>
              )}
              <CertificateDetails certificate={certificate} />
            </li>
          );
        })}
      </ul>
    </FormDialog>
  );
}
