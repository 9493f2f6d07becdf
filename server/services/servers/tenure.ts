import { standbyMessages } from "@/server/domain/messages/standby";
import type { Term } from "@/server/domain/servers";
import { within } from "@/server/drivers/waiting";
import type { Lease } from "@/server/store/lease";

/** A server stops counting on its lease this early, since its clock is not the database's. */
const TRUSTED_SHARE = 0.8;

/** The steady clock stands still while a machine sleeps, and the other can be set back. */
function stopwatch() {
  const [steady, wall] = [performance.now(), Date.now()];
  return () => Math.max(performance.now() - steady, Date.now() - wall);
}

/** What this server knows of its own hold on the lease, without asking the database. */
export class Tenure {
  #term: Term | null = null;
  #sinceRenewal = () => Infinity;

  constructor(private readonly lease: Pick<Lease, "durationMs" | "renew">) {}

  /** Null once the lease is known to be lost. */
  get term(): Term | null {
    return this.#term;
  }

  get isSure(): boolean {
    return this.#term !== null && this.#sinceRenewal() < this.lease.durationMs * TRUSTED_SHARE;
  }

  begin({ timeline, epoch }: Term): void {
    [this.#term, this.#sinceRenewal] = [{ timeline, epoch }, () => Infinity];
  }

  end(): void {
    this.#term = null;
  }

  async renew(): Promise<void> {
    const epoch = this.#term?.epoch;
    if (epoch === undefined) return;
    // From before the question, since the answer may have been long on its way.
    const since = stopwatch();
    const term = await this.lease.renew();
    if (this.#term?.epoch === epoch) [this.#term, this.#sinceRenewal] = [term ?? null, since];
  }

  /** A lease that ran out and that nobody took is only renewed. */
  async confirm(): Promise<void> {
    if (!this.isSure) await within(this.lease.durationMs, this.renew()).catch(() => undefined);
    if (!this.#term) throw standbyMessages.leaseLost();
    if (!this.isSure) throw standbyMessages.leaseUnsure();
  }
}
