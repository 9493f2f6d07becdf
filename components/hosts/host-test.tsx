import { useMutation } from "@tanstack/react-query";
import { api } from "@/components/api/client";
import { base64Of } from "@/components/api/files";
import { type Report, TestReport } from "@/components/connection-tests/test-report";
import { TextField } from "@/components/ui/fields";
import { ErrorNotice } from "@/components/ui/notice";
import { toastThen } from "@/components/ui/toast";

export const failedStep = ({ steps }: Report) => steps.find(({ result }) => result === "failed");

/** A test's report. If the host did not send its CA, that can be trusted from a file. */
export function HostTest({ report, retest }: { report: Report; retest: () => void }) {
  const trust = useMutation({
    mutationFn: async (file: File) =>
      api.certificates.trusted.import.mutate({ files: [await base64Of(file)] }),
    ...toastThen(retest),
  });
  return (
    <>
      <TestReport report={report} retest={retest} />
      {failedStep(report)?.name === "Certificate" && !report.untrustedRoot && (
        <TextField
          type="file"
          name="authority"
          label="Trust a certificate authority, and test again"
          help="If the host’s CA is not trusted yet, choose its certificate."
          onChange={({ target }) => target.files?.[0] && trust.mutate(target.files[0])}
        />
      )}
      <ErrorNotice error={trust.error} />
    </>
  );
}
