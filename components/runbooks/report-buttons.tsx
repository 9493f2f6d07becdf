import { useMutation } from "@tanstack/react-query";
import { Download, FileText } from "lucide-react";
import { api } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { saveFile } from "@/components/ui/download";
import { toastError } from "@/components/ui/toast";

const TYPE = "text/html;charset=utf-8";

export function ReportButtons({ id }: { id: number }) {
  const report = useMutation({
    mutationFn: () => api.runbooks.report.query({ id }),
    onError: toastError,
  });
  // The address is not revoked, so that the tab can be reloaded and printed.
  const open = ({ html }: { html: string }) =>
    void window.open(URL.createObjectURL(new Blob([html], { type: TYPE })));
  const save = ({ name, html }: { name: string; html: string }) => saveFile(name, html, TYPE);
  return (
    <div className="flex gap-2">
      <Button icon={FileText} onClick={() => report.mutate(undefined, { onSuccess: open })}>
        Open report
      </Button>
      <Button
        icon={Download}
        aria-label="Download report"
        onClick={() => report.mutate(undefined, { onSuccess: save })}
      />
    </div>
  );
}
