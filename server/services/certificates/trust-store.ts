import { dayOf, verdictOn, viewOf } from "@/server/domain/certificates/facts";
import type {
  CertificateFacts,
  CertificateView,
  Verdict,
} from "@/server/domain/certificates/facts";
import { MAX_CERTIFICATES } from "@/server/domain/certificates/limits";
import { certificateMessages as says } from "@/server/domain/messages/certificates";
import { Refusal } from "@/server/domain/messages/message";
import { administering, guarded } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import { change } from "./change";
import { readCertificateFiles } from "./files/read";
import type { CertificateFiles } from "./inputs";

const SHORTEST_PREFIX = 8;

/** Those that expire soonest come first. */
export function listTrusted({ trust }: Pick<Services, "trust">): CertificateView[] {
  return trust.certificates
    .map((facts) => viewOf(facts, Date.now()))
    .sort((one, other) => one.validTo - other.validTo);
}

export const getTrusted = (context: ServiceContext, { certificate }: { certificate: string }) =>
  find(listTrusted(context), certificate, "the trust store");

async function review({ db }: ServiceContext, { files, password }: CertificateFiles) {
  const { certificates, hasKeys, notes } = await readCertificateFiles(files, password);
  const stored = await db.trustedCertificate.findMany({ select: { fingerprint: true } });
  const trusted = new Set(stored.map(({ fingerprint }) => fingerprint));
  return {
    certificates: certificates.map((facts) => {
      const view = viewOf(facts, Date.now());
      return { ...view, verdict: verdictOn(view, trusted.has(view.fingerprint)) };
    }),
    messages: [...notes, ...(hasKeys ? [says.keysIgnored()] : [])],
    room: MAX_CERTIFICATES - trusted.size,
  };
}

/** What a file holds, and which of it `trustCertificates` would take. */
export async function previewCertificates(context: ServiceContext, input: CertificateFiles) {
  const attempt = administering("Read a file of certificates");
  const found = await guarded(context, attempt, () =>
    // Asking for a password is the usual way in, and no error to put in the event log.
    review(context, input).catch((error: unknown) => {
      if (error instanceof Refusal && error.field === "password" && !input.password) return error;
      throw error;
    }),
  );
  if (found instanceof Refusal) throw found;
  return { certificates: found.certificates, messages: found.messages };
}

/** Trusts the authorities and self-signed certificates in a file, or `only` some of them. */
export const trustCertificates = (
  context: ServiceContext,
  input: CertificateFiles & { only?: string[] | undefined },
) =>
  change(context, "Trust certificates", async () => {
    const { certificates, messages, room } = await review(context, input);
    const named = input.only?.map((given) => find(certificates, given, "the file"));
    const chosen = [...new Set(named ?? certificates)];
    const having = (verdict: Verdict) => chosen.filter((one) => one.verdict === verdict);
    const [added, known] = [having("new"), having("trusted")];
    const [expired, servers] = [having("expired"), having("not a CA")];
    if (added.length + known.length === 0) {
      if (expired[0]) throw says.expiredAuthority(expired[0].name, dayOf(expired[0].validTo));
      if (servers[0]) throw says.notAnAuthority(servers[0].name, servers[0].issuer);
    }
    if (added.length > room) throw says.storeFull(MAX_CERTIFICATES);
    await context.db.trustedCertificate.createMany({
      data: added.map(({ fingerprint, pem }) => ({ fingerprint, pem })),
    });
    return {
      added: added.map(({ fingerprint }) => fingerprint),
      messages: [
        ...added.map(({ name, fingerprint }) => says.trusted(name, fingerprint)),
        ...known.map(({ name }) => says.alreadyTrusted(name)),
        ...[...expired, ...servers].map(({ name, verdict }) => says.leftOut(name, verdict)),
        ...added.flatMap(({ warnings }) => warnings),
        ...messages,
      ],
    };
  });

export const distrustCertificate = (context: ServiceContext, input: { certificate: string }) =>
  change(context, "Remove a trusted certificate", async () => {
    const { name, fingerprint } = getTrusted(context, input);
    await context.db.trustedCertificate.deleteMany({ where: { fingerprint } });
    return { messages: [says.distrusted(name, fingerprint)] };
  });

const digitsOf = (fingerprint: string) => fingerprint.replace(/[: ]/g, "").toUpperCase();

function find<Found extends CertificateFacts>(all: Found[], given: string, where: string): Found {
  const digits = digitsOf(given);
  const byFingerprint = all.filter(
    ({ fingerprint }) =>
      digits.length >= SHORTEST_PREFIX && digitsOf(fingerprint).startsWith(digits),
  );
  const [found, ...others] =
    byFingerprint.length > 0 ? byFingerprint : all.filter(({ name }) => name === given);
  if (!found) throw says.notFound(given, where);
  if (others.length > 0) throw says.ambiguous(given, others.length + 1);
  return found;
}
