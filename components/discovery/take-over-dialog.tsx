import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { api, SNAPSHOT, trpc } from "@/components/api/client";
import { FormCsmcliLine } from "@/components/scripts/csmcli-line";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { ErrorNotice, Notice } from "@/components/ui/notice";
import { Loading } from "@/components/ui/states";
import { toastMessages } from "@/components/ui/toast";
import { commandLine } from "@/server/domain/scripts/lines";

export function TakeOverDialog({ ids, onClose }: { ids: string[]; onClose: () => void }) {
  const router = useRouter();
  const { data: plan, error } = useQuery({
    queryKey: ["take-over", ids],
    queryFn: () => api.discovery.preview.mutate({ ids }),
    ...SNAPSHOT,
  });
  const takeOver = useMutation(
    trpc.discovery.takeOver.mutationOptions({
      onSuccess(answer, { name }) {
        toastMessages(answer);
        router.push(`/session?${new URLSearchParams({ name: name.trim() }).toString()}`);
      },
    }),
  );
  const lineOf = ({ text }: FormValues) =>
    commandLine("adoptrepl", { id: ids.join(), cptype: text("type") }, text("name") || "NAME");
  return (
    <FormDialog
      title="Take over as a session"
      description={plan?.summary ?? "The pairs go on running, and nothing is copied anew."}
      submit="Take over"
      unavailable={!plan && "There is nothing that can be taken over yet."}
      mutation={takeOver}
      onSubmit={({ text }) => takeOver.mutate({ ids, name: text("name"), type: text("type") })}
      onClose={onClose}
    >
      {!plan && (error ? <ErrorNotice error={error} /> : <Loading />)}
      {plan && (
        <>
          <TextField name="name" label="Session name" required autoFocus />
          <SelectField
            name="type"
            label="Type"
            choices={plan.types.map(({ code, name }) => ({ value: code, label: name }))}
          />
          <Notice tone="warning">
            <ul className="space-y-1">
              {plan.notes.map((note) => (
                <li key={note}>{note}</li>
              ))}
            </ul>
          </Notice>
          <FormCsmcliLine lineOf={lineOf} />
        </>
      )}
    </FormDialog>
  );
}
