import type { CertificateFacts } from "@/server/domain/certificates/facts";
import type { TlsTrust } from "@/server/drivers/tls";
import { Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { describeAll } from "./describe";
import { loadInstalled } from "./stored";

/** The trust store and the client certificate, in memory, so that connecting waits for no database. */
export class Trust {
  #current: TlsTrust = { authorities: [], client: null };
  #certificates: CertificateFacts[] = [];
  readonly #listeners = new Set<(trust: TlsTrust) => void>();
  readonly #reloads = new Queue();

  constructor(private readonly parts: Pick<Services, "db" | "secrets">) {}

  get current(): TlsTrust {
    return this.#current;
  }

  /** What `current.authorities` say. */
  get certificates(): CertificateFacts[] {
    return this.#certificates;
  }

  /** Returns what ends the listening. */
  onChange(listener: (trust: TlsTrust) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Takes up what is stored, and tells the listeners if it differs. */
  reload(): Promise<void> {
    return this.#reloads.run(async () => {
      const { db } = this.parts;
      const trusted = await db.trustedCertificate.findMany({ orderBy: { fingerprint: "asc" } });
      const own = await loadInstalled(this.parts, "client");
      const stored = {
        authorities: trusted.map(({ pem }) => pem),
        client: own?.key ? { chain: own.chain, key: own.key } : null,
      };
      if (JSON.stringify(stored) === JSON.stringify(this.#current)) return;
      this.#certificates = await describeAll(stored.authorities);
      this.#current = stored;
      for (const listener of this.#listeners) listener(stored);
    });
  }
}
