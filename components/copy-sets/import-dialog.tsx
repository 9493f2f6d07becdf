import { useMutation } from "@tanstack/react-query";
import { FileUp } from "lucide-react";
import { api } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { ErrorNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { base64Of } from "./files";
import { REPORT_ROWS } from "./report";
import { Review } from "./review";

export function ImportDialog({ session, onClose }: SessionProps & { onClose: () => void }) {
  const check = useMutation({
    async mutationFn(chosen: File) {
      const request = { session: session.name, file: await base64Of(chosen) };
      const report = await api.copySets.checkImport.mutate({ ...request, ...REPORT_ROWS });
      return { report, add: () => api.copySets.import.mutate({ ...request, limit: 0 }) };
    },
  });
  const roles = session.sites.flatMap((site) => site.roles).join(", ");
  return (
    <Dialog
      wide={check.isSuccess}
      title="Import copy sets"
      description={
        check.isSuccess
          ? `${check.variables.name} has been checked. Nothing has been added yet.`
          : "You will see the verdict on each row before anything is added."
      }
      onClose={onClose}
    >
      {check.isSuccess ? (
        <Review {...check.data} onBack={check.reset} onClose={onClose} />
      ) : (
        <>
          <DialogBody>
            <label className="border-edge outline-accent hover:bg-canvas relative flex flex-col items-center gap-1 rounded-lg border border-dashed px-4 py-8 text-center has-focus-visible:outline-2">
              <FileUp className="text-accent mb-1 size-5" />
              <span className="font-medium">Choose a CSV file, or drop one here</span>
              <span className="text-muted">
                A TPC-R export, or any file with a header of {roles} and a copy set on each line.
              </span>
              <input
                type="file"
                autoFocus
                className="absolute inset-0 cursor-pointer opacity-0"
                onChange={({ target }) => {
                  const [file] = target.files ?? [];
                  if (file) check.mutate(file);
                  // So that the same file can be chosen again once it is corrected.
                  target.value = "";
                }}
              />
            </label>
            {check.isPending && <Progress label={`Checking ${check.variables.name}`} />}
            <ErrorNotice error={check.error} />
          </DialogBody>
          <DialogFooter>
            <Button onClick={onClose}>Cancel</Button>
          </DialogFooter>
        </>
      )}
    </Dialog>
  );
}
