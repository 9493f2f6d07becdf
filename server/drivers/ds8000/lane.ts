import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { LATE, Queue, within } from "@/server/drivers/waiting";
import type { Hmcs, HmcShell } from "./hmcs";

/** One dscli session that is kept open, and opened again when it is next needed. */
export class Lane {
  readonly #queue = new Queue();
  #open: HmcShell | undefined;
  #usedAt = 0;

  /** The lane that polls is the one whose time-outs condemn an HMC. */
  constructor(
    private readonly hmcs: Hmcs,
    private readonly judgesHmc = false,
  ) {}

  /** How long it has had nothing to do; for ever, if it is not signed in. */
  get idleMs(): number {
    return this.#open?.shell.isOpen ? Date.now() - this.#usedAt : Infinity;
  }

  ask(line: string, patienceMs: number): Promise<string> {
    return this.#queue.run(() => this.#send(line, patienceMs));
  }

  /** For a command that does no harm twice: a lost answer is asked for again, on a new session. */
  insist(line: string, patienceMs: number): Promise<string> {
    return this.#queue.run(() =>
      this.#send(line, patienceMs).catch((error: unknown) => {
        if (error instanceof ArrayError && error.failure === "unknown") {
          return this.#send(line, patienceMs);
        }
        throw error;
      }),
    );
  }

  async #send(line: string, patienceMs: number): Promise<string> {
    if (!this.#open?.shell.isOpen) this.#open = await this.hmcs.open();
    const open = this.#open;
    const answer = await within(patienceMs, open.shell.ask(line));
    this.#usedAt = Date.now();
    if (typeof answer === "string") return answer;

    open.shell.close();
    if (answer !== LATE) {
      throw new ArrayError("unknown", driverMessages.connectionLost(open.address));
    }
    if (this.judgesHmc) open.abandonHmc();
    throw new ArrayError("unknown", driverMessages.hung(open.address, patienceMs));
  }
}
