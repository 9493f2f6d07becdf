import { driverMessages } from "@/server/domain/messages/drivers";
import type { Addresses } from "./addresses";
import { ArrayError } from "./contract";
import { KeptLease } from "./kept-lease";
import { WRONG_PASSWORD } from "./link";
import { LATE, Queue, within } from "./waiting";

const HUNG = driverMessages.hung("", 0).id;

/** One management session that is kept open, and opened again when it is next needed. */
export class Lane<Request, Reply> {
  readonly #queue = new Queue();
  readonly #lease: KeptLease<Request, Reply>;
  #usedAt = 0;

  /** The lane that polls is the one whose time-outs condemn an address. */
  constructor(
    private readonly addresses: Addresses<Request, Reply>,
    private readonly judgesAddress = false,
  ) {
    this.#lease = new KeptLease(addresses);
  }

  /** How long it has had nothing to do; for ever, if it is not signed in. */
  get idleMs(): number {
    return this.#lease.current ? Date.now() - this.#usedAt : Infinity;
  }

  ask(request: Request, patienceMs: number): Promise<Reply> {
    return this.#queue.run(() => this.#send(request, patienceMs));
  }

  /** For a request that does no harm twice: a lost answer is asked for again, on a new session. */
  insist(request: Request, patienceMs: number): Promise<Reply> {
    return this.#queue.run(() =>
      this.#send(request, patienceMs).catch((error: unknown) => {
        if (this.#isWorthRepeating(error)) return this.#send(request, patienceMs);
        throw error;
      }),
    );
  }

  /** Where a sign-in is quick, a time-out is the system's and not its client's. */
  #isWorthRepeating(error: unknown) {
    if (!(error instanceof ArrayError) || error.failure !== "unknown") return false;
    if (error.id === driverMessages.tooLong.id) return false;
    const { addresses } = this;
    return error.id !== HUNG || addresses.manner.isSlowToSignIn || addresses.states().length > 1;
  }

  async #send(request: Request, patienceMs: number): Promise<Reply> {
    const lease = this.#lease.current ?? (await this.#lease.open(patienceMs));
    const answer = await within(patienceMs, lease.link.ask(request));
    this.#usedAt = Date.now();
    if (answer === WRONG_PASSWORD) throw lease.bar();
    if (answer !== null && answer !== LATE) return answer;

    lease.link.close();
    if (answer === null)
      throw new ArrayError("unknown", driverMessages.connectionLost(lease.place));
    if (this.judgesAddress) lease.abandon();
    throw new ArrayError("unknown", driverMessages.hung(lease.place, patienceMs));
  }
}
