import { sign } from "node:crypto";
import { isIP } from "node:net";
import forge from "node-forge";
import { z } from "zod";
import { elementIn } from "@/server/domain/certificates/der";
import { KEY_SIZES, type CertificateUse } from "@/server/domain/certificates/limits";
import { certificateMessages as says, OWN_NAMES } from "@/server/domain/messages/certificates";
import { oneLine } from "@/server/domain/text-input";
import type { ServiceContext } from "@/server/services/context";
import { altNamesOf, makeKeyPair } from "@/server/store/certificates";
import { change } from "./change";
import { useInput } from "./inputs";

const namePart = oneLine(64);

const HOST_NAME = /^(\*\.)?\w[\w-]*(\.\w[\w-]*)*$/;
const isHost = (text: string) => HOST_NAME.test(text) || (isIP(text) > 0 && !text.includes("%"));

export const requestInput = useInput.extend({
  commonName: namePart.min(1, "Enter a name."),
  unit: namePart.optional(),
  organization: namePart.optional(),
  locality: namePart.optional(),
  state: namePart.optional(),
  country: z
    .string()
    .trim()
    .toUpperCase()
    .regex(/^([A-Z]{2})?$/, "Use two letters, such as DE.")
    .optional(),
  /** The common name is added to the console's, if it is a host name. */
  hosts: z
    .array(z.string().trim().max(253))
    .max(50)
    .default([])
    .superRefine((hosts, context) => {
      const wrong = hosts.find((host) => !isHost(host));
      if (wrong !== undefined) context.addIssue(`"${wrong}" is not a host name or an IP address.`);
    }),
  keySize: z.literal(KEY_SIZES).default(3072),
});

type Wanted = z.output<typeof requestInput>;

/** In the order in which a subject holds them. */
const SUBJECT = {
  C: "country",
  ST: "state",
  L: "locality",
  O: "organization",
  OU: "unit",
  CN: "commonName",
} as const;

const PURPOSES = { console: "serverAuth", client: "clientAuth" };

/** The key is made here and never leaves. */
export const makeRequest = (context: ServiceContext, input: Wanted) =>
  change(context, `Request the ${OWN_NAMES[input.use]}`, async () => {
    const { use, commonName, keySize } = input;
    if (await waitingRequest(context, use)) throw says.requestWaiting(use);
    const own = use === "console" && isHost(commonName) ? [commonName] : [];
    const hosts = [...new Set([...own, ...input.hosts])];
    const keys = await makeKeyPair(keySize);
    const pem = signedRequest({ ...input, hosts }, keys);
    await context.db.certificateRequest.create({
      data: {
        use,
        pem,
        details: JSON.stringify({ commonName, hosts, keySize }),
        secret: context.secrets.seal(keys.privateKey),
        madeAt: new Date(),
      },
    });
    return { pem, messages: [says.requested(use, commonName)] };
  });

function signedRequest(wanted: Wanted, keys: { publicKey: string; privateKey: string }) {
  const { pki, asn1 } = forge;
  const request = pki.createCertificationRequest();
  request.publicKey = pki.publicKeyFromPem(keys.publicKey);
  const subject = Object.entries(SUBJECT).flatMap(([shortName, field]) => {
    const valueTagClass = shortName === "C" ? asn1.Type.PRINTABLESTRING : asn1.Type.UTF8;
    return wanted[field] ? { shortName, value: wanted[field], valueTagClass } : [];
  });
  // forge takes a string's type as valueTagClass, whatever its declarations say.
  request.setSubject(subject as object[]);
  const altNames = altNamesOf(wanted.hosts);
  const extensions = [
    { name: "keyUsage", critical: true, digitalSignature: true, keyEncipherment: true },
    { name: "extKeyUsage", [PURPOSES[wanted.use]]: true },
    ...(altNames.length > 0 ? [{ name: "subjectAltName", altNames }] : []),
  ];
  request.setAttributes([{ name: "extensionRequest", extensions }]);
  // Node signs it, since forge would hold the event loop while it did.
  Object.assign(request, { signatureOid: pki.oids.sha256WithRSAEncryption, signature: "" });
  const unsigned = asn1.toDer(pki.certificationRequestToAsn1(request)).getBytes();
  const { bytes } = elementIn(elementIn(Buffer.from(unsigned, "latin1")).content);
  request.signature = sign("sha256", bytes, keys.privateKey).toString("latin1");
  return pki.certificationRequestToPem(request).replaceAll("\r", "");
}

export async function waitingRequest({ db }: ServiceContext, use: CertificateUse) {
  const row = await db.certificateRequest.findUnique({ where: { use } });
  if (!row) return null;
  const details = JSON.parse(row.details) as Pick<Wanted, "commonName" | "hosts" | "keySize">;
  return { ...details, pem: row.pem, madeAt: row.madeAt.getTime() };
}

export const removeRequest = (context: ServiceContext, { use }: z.output<typeof useInput>) =>
  change(context, `Delete the request for the ${OWN_NAMES[use]}`, async () => {
    const { count } = await context.db.certificateRequest.deleteMany({ where: { use } });
    if (count === 0) throw says.noRequest(use);
    return { messages: [says.requestRemoved(use)] };
  });
