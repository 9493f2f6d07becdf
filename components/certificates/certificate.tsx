import { base64Of } from "@/components/api/files";
import { Badge } from "@/components/ui/badge";
import { MessageNotice } from "@/components/ui/notice";
import { Details } from "@/components/ui/page";
import { dayOf, keyText, type CertificateView } from "@/server/domain/certificates/facts";
import { MAX_CERTIFICATE_FILE_BYTES } from "@/server/domain/certificates/limits";
import { certificateFileMessages } from "@/server/domain/messages/certificate-files";

export const FORMATS = "PEM, DER, PKCS#7, PKCS#12 or JKS, up to 1 MiB";

/** As the API takes them. Too much is refused before it is read. */
export async function encoded(files: File[]): Promise<string[]> {
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size > MAX_CERTIFICATE_FILE_BYTES) throw certificateFileMessages.tooLarge();
  return Promise.all(files.map(base64Of));
}

const VALIDITIES = {
  valid: { tone: "ok", children: "Valid" },
  expiring: { tone: "warning", children: "Expires soon" },
  expired: { tone: "danger", children: "Expired" },
  "not yet valid": { tone: "warning", children: "Not valid yet" },
} as const;

export function ValidityBadge({ validity }: Pick<CertificateView, "validity">) {
  return <Badge {...VALIDITIES[validity]} />;
}

/** In two halves, so that it wraps evenly and is easy to compare. */
function Fingerprint({ fingerprint }: Pick<CertificateView, "fingerprint">) {
  const half = Math.ceil(fingerprint.length / 2);
  return (
    <span className="font-mono text-xs leading-5 wrap-anywhere select-all">
      <span className="inline-block">{fingerprint.slice(0, half)}</span>
      <span className="inline-block">{fingerprint.slice(half)}</span>
    </span>
  );
}

export function CertificateDetails({ certificate }: { certificate: CertificateView }) {
  const { subject, issuer, isSelfSigned, hosts, validFrom, validTo, digest } = certificate;
  return (
    <div className="space-y-2">
      <Details
        items={{
          Subject: subject,
          "Signed by": isSelfSigned ? "Itself" : issuer,
          ...(hosts.length > 0 && { For: hosts.join(", ") }),
          Dates: `${dayOf(validFrom)} to ${dayOf(validTo)}`,
          Key: `${keyText(certificate)}${digest ? `, signed with ${digest}` : ""}`,
          "SHA-256": <Fingerprint fingerprint={certificate.fingerprint} />,
        }}
      />
      {certificate.warnings.map((message) => (
        <MessageNotice key={message.id} message={message} />
      ))}
    </div>
  );
}

export function Chain({ label, chain }: { label: string; chain: CertificateView[] }) {
  return (
    <ol aria-label={label} className="divide-y">
      {chain.map((certificate) => (
        <li key={certificate.fingerprint} className="space-y-2 p-4">
          <p className="flex flex-wrap items-center gap-2 font-semibold wrap-anywhere">
            {certificate.name}
            {/* A green badge here would read as "trusted". */}
            {certificate.validity !== "valid" && <ValidityBadge validity={certificate.validity} />}
          </p>
          <CertificateDetails certificate={certificate} />
        </li>
      ))}
    </ol>
  );
}

export const pemFileName = (name: string) => `${name.replace(/[^\w.]+/g, "-")}.pem`;
