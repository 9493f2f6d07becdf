import { DAY } from "@/server/domain/durations";
import { certificateMessages } from "@/server/domain/messages/certificates";
import type { Message } from "@/server/domain/messages/message";
import { EXPIRY_WARNING_DAYS } from "./limits";

/** What a certificate says. Nothing in it is secret. */
export interface CertificateFacts {
  /** SHA-256, as OpenSSL prints it. */
  fingerprint: string;
  /** Its common name, or else its whole subject. */
  name: string;
  subject: string;
  issuer: string;
  /** The host names and addresses that it is for. */
  hosts: string[];
  validFrom: number;
  validTo: number;
  isAuthority: boolean;
  isSelfSigned: boolean;
  key: { type: string; bits: number | null };
  /** Of its signature. Null for a kind that has none to choose. */
  digest: string | null;
  pem: string;
}

export type Validity = "valid" | "expiring" | "expired" | "not yet valid";

export interface CertificateView extends CertificateFacts {
  validity: Validity;
  warnings: Message[];
}

const LEAST_BITS: Partial<Record<string, number>> = { RSA: 2048, DSA: 2048, EC: 224 };
const WEAK_DIGESTS = ["MD2", "MD5", "SHA-1"];

export const dayOf = (at: number) => new Date(at).toISOString().slice(0, 10);

export const keyText = ({ key }: CertificateFacts) => [key.type, key.bits].join(" ").trim();

export function validityOf({ validFrom, validTo }: CertificateFacts, now: number): Validity {
  if (now > validTo) return "expired";
  if (now < validFrom) return "not yet valid";
  return validTo - now <= EXPIRY_WARNING_DAYS * DAY ? "expiring" : "valid";
}

export const hasWeakKey = ({ key }: CertificateFacts) =>
  key.bits !== null && key.bits < (LEAST_BITS[key.type] ?? 0);

export const hasWeakDigest = ({ digest }: CertificateFacts) => WEAK_DIGESTS.includes(digest ?? "");

/** `what` starts a sentence: "The trusted certificate". */
export function datesWarning(facts: CertificateFacts, now: number, what = "The certificate") {
  const { name, validFrom, validTo } = facts;
  return {
    valid: undefined,
    expiring: certificateMessages.expiring(what, name, dayOf(validTo)),
    expired: certificateMessages.hasExpired(what, name, dayOf(validTo)),
    "not yet valid": certificateMessages.early(what, name, dayOf(validFrom)),
  }[validityOf(facts, now)];
}

export function viewOf(facts: CertificateFacts, now: number): CertificateView {
  const warnings = [
    datesWarning(facts, now),
    hasWeakKey(facts) && certificateMessages.weakKey(facts.name, keyText(facts)),
    hasWeakDigest(facts) && certificateMessages.weakDigest(facts.name, facts.digest ?? ""),
  ];
  return {
    ...facts,
    validity: validityOf(facts, now),
    warnings: warnings.flatMap((warning) => warning || []),
  };
}

export type Verdict = "new" | "trusted" | "expired" | "not a CA";

/** Whether trusting it would let any connection through. */
export function verdictOn(view: CertificateView, isTrusted: boolean): Verdict {
  if (isTrusted) return "trusted";
  if (view.validity === "expired") return "expired";
  return view.isAuthority || view.isSelfSigned ? "new" : "not a CA";
}
