import { validityOf } from "@/server/domain/certificates/facts";
import type { Services } from "@/server/services/context";
import { publishChain, serverIdentity, type Identity } from "@/server/store/certificates";
import { loadInstalled } from "./stored";

type Parts = Pick<Services, "db" | "secrets"> & { folder: string };

/** What the HTTPS port shows: the installed certificate while that can be used, else the built-in one. */
export class ConsoleCertificate {
  #current: Identity;
  readonly #listeners = new Set<(identity: Identity) => void>();

  private constructor(
    private readonly parts: Parts,
    private readonly builtIn: Identity,
  ) {
    this.#current = builtIn;
  }

  /** `hosts` are the names for the built-in one. */
  static async open(parts: Parts, hosts: string[]) {
    return new ConsoleCertificate(parts, await serverIdentity(parts.folder, hosts));
  }

  get current(): Identity {
    return this.#current;
  }

  get isBuiltIn(): boolean {
    return this.#current === this.builtIn;
  }

  /** Returns what ends the listening. */
  onChange(listener: (identity: Identity) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async reload(): Promise<void> {
    const installed = await loadInstalled(this.parts, "console");
    // An expired one would shut out csmcli, and with it the way to put things right.
    const hasExpired = installed?.certificates.some(
      (facts) => validityOf(facts, Date.now()) === "expired",
    );
    const usable = installed?.key && !hasExpired && { cert: installed.chain, key: installed.key };
    publishChain(this.parts.folder, usable ? usable.cert : "");
    const wanted = usable || this.builtIn;
    if (wanted.cert === this.#current.cert) return;
    this.#current = wanted;
    for (const listener of this.#listeners) listener(wanted);
  }
}
