import type { CertificateFacts } from "@/server/domain/certificates/facts";
import type { CertificateUse } from "@/server/domain/certificates/limits";
import type { Services } from "@/server/services/context";
import { describeChain } from "./describe";

export interface Installed {
  /** PEM. */
  chain: string;
  certificates: CertificateFacts[];
  /** PEM. Undefined if it was sealed under another key. */
  key: string | undefined;
}

export async function loadInstalled(
  { db, secrets }: Pick<Services, "db" | "secrets">,
  use: CertificateUse,
): Promise<Installed | null> {
  const row = await db.ownCertificate.findUnique({ where: { use } });
  if (!row) return null;
  const { chain, secret } = row;
  return { chain, certificates: describeChain(chain), key: secrets.unseal(secret) };
}
