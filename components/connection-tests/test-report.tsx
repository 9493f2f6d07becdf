import { useMutation } from "@tanstack/react-query";
import { ShieldCheck } from "lucide-react";
import { trpc } from "@/components/api/client";
import { CertificateDetails, Chain } from "@/components/certificates/certificate";
import { Badge } from "@/components/ui/badge";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { MessageId, Notice } from "@/components/ui/notice";
import { Details, Panel } from "@/components/ui/page";
import { type Column, Table } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import type { CertificateView } from "@/server/domain/certificates/facts";

export type Report = Outputs["connectionTests"]["address"]["reports"][number];

const RESULTS = {
  passed: { tone: "ok", children: "Passed" },
  failed: { tone: "danger", children: "Failed" },
  skipped: { tone: "neutral", children: "Skipped" },
} as const;

/** What was found at one address. `retest` is called once the CA that it sent has been trusted. */
export function TestReport({ report, retest }: { report: Report; retest: () => void }) {
  const { address, steps, outcome, certificates, untrustedRoot, identity } = report;
  const hasFailed = steps.some(({ result }) => result === "failed");
  const columns: Column<(typeof steps)[number]>[] = [
    { header: "Step", cell: ({ name }) => name, className: "whitespace-nowrap" },
    { header: "Result", cell: ({ result }) => <Badge {...RESULTS[result]} look="plain" /> },
    {
      header: "Found",
      className: "w-full",
      cell: ({ result, detail }) => (
        <span className={result === "skipped" ? "text-muted" : "wrap-anywhere"}>
          {detail} {result === "failed" && <MessageId id={outcome.id} />}
        </span>
      ),
    },
  ];
  return (
    <Panel
      title={address}
      flush
      actions={
        <span role="status">
          <Badge {...RESULTS[hasFailed ? "failed" : "passed"]} />
        </span>
      }
    >
      <Table label={`Steps to ${address}`} columns={columns} rows={steps} rowKey={(s) => s.name} />
      {untrustedRoot && (
        <div className="border-t p-4">
          <Notice
            tone="info"
            action={
              <DialogButton
                icon={ShieldCheck}
                dialog={(close) => <Trust root={untrustedRoot} onClose={close} retest={retest} />}
              >
                Trust it
              </DialogButton>
            }
          >
            The host sent the root of its chain, {untrustedRoot.name}.
          </Notice>
        </div>
      )}
      {certificates.length > 0 && (
        <>
          <h3 className="eyebrow bg-canvas/60 border-y px-4 py-2">What the host presented</h3>
          <Chain label="What the host presented" chain={certificates} />
        </>
      )}
      {identity && (
        <div className="border-t p-4">
          <Details
            items={{
              [`Its ${identity.kind}`]: identity.description,
              Fingerprint: <span className="font-mono text-xs">{identity.fingerprint}</span>,
            }}
          />
        </div>
      )}
    </Panel>
  );
}

function Trust(props: { root: CertificateView; onClose: () => void; retest: () => void }) {
  const { root, onClose, retest } = props;
  const trust = useMutation(trpc.certificates.trusted.import.mutationOptions(toastThen(retest)));
  return (
    <FormDialog
      wide
      title={`Trust ${root.name}?`}
      description="Anyone between Lockstep and the host could have sent this. Trust it only if the host’s owner gives you the same fingerprint."
      submit="Trust and test again"
      mutation={trust}
      onClose={onClose}
      onSubmit={() => trust.mutate({ files: [btoa(root.pem)] })}
    >
      <CertificateDetails certificate={root} />
    </FormDialog>
  );
}
