import { useMutation } from "@tanstack/react-query";
import { Download, Link2 } from "lucide-react";
import { api } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { saveFile } from "@/components/ui/download";
import { TextField } from "@/components/ui/fields";
import { MessageNotice } from "@/components/ui/notice";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import { gatherEvents } from "@/server/domain/event-export";
import { auditMessages } from "@/server/domain/messages/audit";

const FILE_NAME = "lockstep-events.csv";

export function ExportEvents() {
  const download = useMutation({
    async mutationFn() {
      const { text, entries } = await gatherEvents((part) => api.events.export.query(part));
      saveFile(FILE_NAME, text, "text/csv");
      return { messages: [auditMessages.exported(entries, FILE_NAME)] };
    },
    ...TOAST_OUTCOME,
  });
  return (
    <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
      Export all as CSV
    </Button>
  );
}

export function VerifyEvents() {
  return (
    <DialogButton icon={Link2} dialog={(close) => <Verify onClose={close} />}>
      Verify the log
    </DialogButton>
  );
}

function Verify({ onClose }: { onClose: () => void }) {
  const verify = useMutation({
    mutationFn: (anchor: string) => api.events.verify.query({ anchor: anchor || undefined }),
  });
  return (
    <FormDialog
      title="Verify the log"
      description="Each entry holds a hash of the one before it, so a changed or missing one shows."
      submit="Verify"
      mutation={verify}
      onClose={onClose}
      onSubmit={({ text }) => verify.mutate(text("anchor").trim())}
    >
      <TextField
        name="anchor"
        label="An earlier anchor (optional)"
        help="Only an anchor shows that the newest entries were not cut off, or all hashes made anew."
        mono
      />
      <div aria-live="polite" className="space-y-2">
        {verify.data?.messages.map((message) => (
          <MessageNotice key={message.id} message={message} />
        ))}
      </div>
    </FormDialog>
  );
}
