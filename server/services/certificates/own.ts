import { createPrivateKey, type KeyObject } from "node:crypto";
import { viewOf } from "@/server/domain/certificates/facts";
import type { CertificateUse } from "@/server/domain/certificates/limits";
import { certificateMessages as says, OWN_NAMES } from "@/server/domain/messages/certificates";
import type { ServiceContext } from "@/server/services/context";
import { certificatesFor, chainOf, judgeChain, tryOut } from "./chain";
import { change } from "./change";
import { describeChain } from "./describe";
import { readCertificateFiles, type Contents } from "./files/read";
import type { CertificateFiles } from "./inputs";
import { waitingRequest } from "./requests";
import { loadInstalled } from "./stored";

interface Use {
  use: CertificateUse;
}

/** The chain that is in use, and the request that may replace it. */
export async function getOwnCertificate(context: ServiceContext, { use }: Use) {
  const { consoleCertificate, trust } = context;
  const shown = use === "console" ? consoleCertificate.current.cert : trust.current.client?.chain;
  return {
    use,
    isBuiltIn: use === "console" && consoleCertificate.isBuiltIn,
    /** Also when it cannot be used. */
    isInstalled: (await context.db.ownCertificate.count({ where: { use } })) > 0,
    chain: (shown ? describeChain(shown) : []).map((facts) => viewOf(facts, Date.now())),
    request: await waitingRequest(context, use),
  };
}

/** Installs a certificate with its signers. The one in use stays in use unless all is well. */
export const installCertificate = (context: ServiceContext, input: CertificateFiles & Use) =>
  change(context, `Install the ${OWN_NAMES[input.use]}`, async () => {
    const { db, secrets } = context;
    const { use } = input;
    const contents = await readCertificateFiles(input.files, input.password);
    const request = await db.certificateRequest.findUnique({ where: { use } });
    const requested = keyOf(request ? secrets.unseal(request.secret) : undefined);
    const installed = keyOf((await loadInstalled(context, use))?.key);
    const { facts, key } = await pairUp(contents, requested, installed);

    const chain = chainOf(facts, contents.certificates);
    const warnings = judgeChain(use, chain, Date.now());
    const identity = {
      cert: chain.map(({ pem }) => pem).join(""),
      key: key.export({ type: "pkcs8", format: "pem" }).toString(),
    };
    await tryOut(facts.name, identity);

    const row = { use, chain: identity.cert, secret: secrets.seal(identity.key) };
    await db.$transaction(async (tx) => {
      await tx.ownCertificate.upsert({ where: { use }, create: row, update: row });
      if (requested?.equals(key)) await tx.certificateRequest.delete({ where: { use } });
    });
    return {
      messages: [
        says.installed(use, facts.name, facts.fingerprint),
        ...(use === "console" ? [says.caFileChanged()] : []),
        ...warnings,
      ],
    };
  });

const keyOf = (pem: string | undefined) => (pem ? createPrivateKey(pem) : undefined);

/** A key that is sent is the one that is meant. Otherwise it answers a request, or is a renewal. */
async function pairUp(contents: Contents, requested?: KeyObject, installed?: KeyObject) {
  const { certificates, hasKeys } = contents;
  const kept = [requested, installed].flatMap((key) => key ?? []);
  const pairs = certificatesFor(certificates, hasKeys ? await contents.keys() : kept);
  const [pair] = pairs;
  if (!pair) {
    if (!hasKeys && !requested) throw says.noKey();
    const { name } = certificates.find(({ isAuthority }) => !isAuthority) ?? certificates[0];
    throw says.keyMismatch(hasKeys ? "The private key" : "The key of the waiting request", name);
  }
  if (pairs.some(({ key }) => key !== pair.key)) {
    throw says.severalKeys(pairs.map(({ facts }) => facts.name));
  }
  return pair;
}

/** The console goes back to its built-in certificate. Hosts are shown none. */
export const removeOwnCertificate = (context: ServiceContext, { use }: Use) =>
  change(context, `Remove the ${OWN_NAMES[use]}`, async () => {
    const { count } = await context.db.ownCertificate.deleteMany({ where: { use } });
    if (count === 0) throw says.noneInstalled(use);
    return { messages: [use === "console" ? says.backToBuiltIn() : says.clientRemoved()] };
  });
