import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, Eye, ShieldCheck, Trash2, Upload } from "lucide-react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogButton, DialogFooter, FormDialog } from "@/components/ui/dialog";
import { saveFile } from "@/components/ui/download";
import { Panel } from "@/components/ui/page";
import type { RowDialogProps } from "@/components/ui/row-actions";
import { Empty, Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import { dayOf, hasWeakDigest, hasWeakKey, keyText } from "@/server/domain/certificates/facts";
import type { CertificateView } from "@/server/domain/certificates/facts";
import { CertificateDetails, pemFileName, ValidityBadge } from "./certificate";
import { ImportDialog } from "./import-dialog";

const weakIf = (isWeak: boolean, text: string | null) =>
  isWeak ? (
    <Badge tone="warning" look="plain">
      {text} (weak)
    </Badge>
  ) : (
    text
  );

const COLUMNS: Column<CertificateView>[] = [
  { header: "Name", cell: ({ name }) => <span className="font-medium wrap-anywhere">{name}</span> },
  { header: "Status", cell: ({ validity }) => <ValidityBadge validity={validity} /> },
  { header: "Expires", cell: ({ validTo }) => dayOf(validTo), className: "whitespace-nowrap" },
  { header: "Signed by", cell: (row) => (row.isSelfSigned ? "Itself" : row.issuer) },
  { header: "Key", cell: (row) => weakIf(hasWeakKey(row), keyText(row)) },
  { header: "Digest", cell: (row) => weakIf(hasWeakDigest(row), row.digest) },
  { header: "Actions", kind: "actions", cell: (row) => <RowActions row={row} /> },
];

export function TrustTab() {
  const query = useQuery(trpc.certificates.trusted.list.queryOptions());
  const importing = useMay("administer") && (
    <DialogButton
      variant="primary"
      icon={Upload}
      dialog={(close) => <ImportDialog onClose={close} />}
    >
      Import certificates
    </DialogButton>
  );
  return (
    <>
      <p className="text-muted">
        Lockstep connects to a host only if one of these authorities signed its certificate. Storage
        systems do not use them.
      </p>
      <Panel title="Trusted authorities" actions={importing} flush>
        <Loaded query={query}>
          {(rows) =>
            rows.length === 0 ? (
              <Empty icon={ShieldCheck} title="No authority is trusted">
                Import the CA that signed your hosts’ certificates. A RACF export will do, and so
                will TPC-R’s zosTrust.jks.
              </Empty>
            ) : (
              <Table
                label="Trusted authorities"
                columns={COLUMNS}
                rows={rows}
                rowKey={({ fingerprint }) => fingerprint}
              />
            )
          }
        </Loaded>
      </Panel>
    </>
  );
}

function RowActions({ row }: { row: CertificateView }) {
  const mayAdminister = useMay("administer");
  return (
    <>
      <DialogButton
        small
        variant="quiet"
        icon={Eye}
        aria-label={`Show ${row.name}`}
        dialog={(close) => <Show row={row} onClose={close} />}
      />
      {mayAdminister && (
        <DialogButton
          small
          variant="quiet"
          icon={Trash2}
          aria-label={`Remove ${row.name}`}
          dialog={(close) => <Remove row={row} onClose={close} />}
        />
      )}
    </>
  );
}

function Show({ row, onClose }: RowDialogProps<CertificateView>) {
  return (
    <Dialog wide title={row.name} description="A trusted certificate." onClose={onClose}>
      <DialogBody>
        <CertificateDetails certificate={row} />
      </DialogBody>
      <DialogFooter>
        <Button icon={Download} onClick={() => saveFile(pemFileName(row.name), row.pem)}>
          Download
        </Button>
        <Button onClick={onClose}>Close</Button>
      </DialogFooter>
    </Dialog>
  );
}

function Remove({ row, onClose }: RowDialogProps<CertificateView>) {
  const remove = useMutation(trpc.certificates.trusted.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Stop trusting ${row.name}?`}
      description="Lockstep will not connect to hosts whose certificates rely on it, and they cannot be swapped."
      submit="Remove"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ certificate: row.fingerprint })}
    />
  );
}
