import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { api } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { serverNow } from "@/components/ui/clock";
import { saveCsv } from "@/components/ui/download";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import { DAY } from "@/server/domain/durations";
import { dayText } from "@/server/domain/rpo/export";
import { DAYS_KEPT, type Measure } from "@/server/domain/rpo/history";

interface ExportButtonProps {
  session: string;
  rolePair: string;
  measure: Measure;
  spanMs: number;
}

/** Saves the days that a chart covers, unthinned. */
export function ExportButton({ spanMs, ...what }: ExportButtonProps) {
  const download = useMutation({
    async mutationFn() {
      const now = serverNow();
      const start = dayText(now - Math.min(spanMs, DAYS_KEPT[what.measure] * DAY));
      return saveCsv(await api.rpo.export.query({ ...what, start, end: dayText(now) }));
    },
    ...TOAST_OUTCOME,
  });
  return (
    <Button small icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
      Export CSV
    </Button>
  );
}
