import { useMutation } from "@tanstack/react-query";
import { api } from "@/components/api/client";
import { base64Of } from "@/components/api/files";
import type { SessionProps } from "@/components/session/session";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { FileChooser } from "@/components/ui/file-chooser";
import { ErrorNotice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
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
            <FileChooser
              hint={`A TPC-R export, or any file with a header of ${roles} and a copy set on each line.`}
              onChoose={check.mutate}
            />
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
