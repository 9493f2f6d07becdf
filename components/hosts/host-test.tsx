import { useMutation } from "@tanstack/react-query";
import { ShieldCheck } from "lucide-react";
import { api, trpc } from "@/components/api/client";
import { base64Of } from "@/components/api/files";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { ErrorNotice, Notice } from "@/components/ui/notice";
import { Details } from "@/components/ui/page";
import { toastMessages } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";

type Report = Outputs["hosts"]["test"]["reports"][number];

export const hasPassed = ({ steps }: Report) => steps.every(({ result }) => result !== "failed");

export function useHostTest() {
  const test = useMutation(trpc.hosts.test.mutationOptions());
  const again = () => test.variables && test.mutate(test.variables);
  return { ...test, report: test.data?.reports[0], again };
}

const TONES = { passed: "ok", failed: "danger", skipped: "neutral" } as const;

/** A test's steps and, where what failed is trust, the way to give it. */
export function HostTest({ report, again }: ReturnType<typeof useHostTest>) {
  if (!report) return null;
  const isUnproven = report.steps.some(
    ({ name, result }) => name === "Certificate" && result === "failed",
  );
  return (
    <>
      <ol aria-label="Steps" className="space-y-1.5">
        {report.steps.map(({ name, result, detail }) => (
          <li key={name} className="grid grid-cols-[7rem_1fr] gap-2">
            <Badge tone={TONES[result]} look="plain">
              {name}
            </Badge>
            <span className="text-muted wrap-anywhere">{detail}</span>
          </li>
        ))}
      </ol>
      {isUnproven && <OfferTrust root={report.untrustedRoot} onTrusted={again} />}
    </>
  );
}

function OfferTrust({ root, onTrusted }: { root: Report["untrustedRoot"]; onTrusted: () => void }) {
  const trust = useMutation({
    mutationFn: async (file: File) =>
      api.certificates.trusted.import.mutate({ files: [await base64Of(file)] }),
    onSuccess(answer) {
      toastMessages(answer);
      onTrusted();
    },
  });
  return (
    <>
      {root ? (
        <Notice tone="warning" title="Is this the host’s certificate authority?">
          <div className="my-2">
            <Details
              items={{
                Subject: root.subject,
                "SHA-256": <code className="text-xs">{root.fingerprint}</code>,
              }}
            />
          </div>
          <p className="mb-2">Compare the fingerprint with its owner’s before you trust it.</p>
          <Button
            icon={ShieldCheck}
            busy={trust.isPending}
            onClick={() => trust.mutate(new File([root.pem], "ca.pem"))}
          >
            Trust it and test again
          </Button>
        </Notice>
      ) : (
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
