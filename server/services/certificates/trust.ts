import { Queue } from "@/server/drivers/waiting";
import type { TlsTrust } from "@/server/drivers/tls";
import type { Services } from "@/server/services/context";

/** The trust store and the client certificate, in memory, so that connecting waits for no database. */
export class Trust {
  #current: TlsTrust = { authorities: [], client: null };
  readonly #listeners = new Set<(trust: TlsTrust) => void>();
  readonly #reloads = new Queue();

  constructor(private readonly parts: Pick<Services, "db" | "secrets">) {}

  get current(): TlsTrust {
    return this.#current;
  }

  /** Returns what ends the listening. */
  onChange(listener: (trust: TlsTrust) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Takes up what is stored, and tells the listeners if it differs. */
  reload(): Promise<void> {
    return this.#reloads.run(async () => {
      const { db, secrets } = this.parts;
      const trusted = await db.trustedCertificate.findMany({ orderBy: { fingerprint: "asc" } });
      const own = await db.ownCertificate.findUnique({ where: { use: "client" } });
      const key = own && secrets.unseal(own.secret);
      const stored = {
        authorities: trusted.map(({ pem }) => pem),
        client: own && key ? { chain: own.chain, key } : null,
      };
      if (JSON.stringify(stored) === JSON.stringify(this.#current)) return;
      this.#current = stored;
      for (const listener of this.#listeners) listener(stored);
    });
  }
}
