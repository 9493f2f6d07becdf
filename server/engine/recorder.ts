import type { Logger } from "pino";
import { isLeaseLost, standbyMessages } from "@/server/domain/messages/standby";
import { onlyFreezes, type Run } from "@/server/domain/planning/run";
import { LATE, Queue, STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import type { EngineStore } from "@/server/store/engine-store";
import type { Handover } from "./handover";
import type { Session } from "./session";

/** These move with every poll. An old value only makes a restart more cautious. */
const DRIFTING = new Set(["seenAt", "at", "sequence"]);

const essenceOf = ({ runtime }: Session) =>
  JSON.stringify(runtime, (key, value: unknown) => (DRIFTING.has(key) ? undefined : value));

/** Writes sessions' runtime and runs, in order, and several at once when they pile up. */
export class Recorder {
  readonly #writes = new Queue();
  readonly #written = new WeakMap<Session, { whole: string; essence: string }>();
  #pending = new Map<Session, Set<Run>>();
  #next: Promise<void> | undefined;
  /** Those of a write that failed. Left as they are on disk, a restart would take them up. */
  readonly #unsaved = new WeakMap<Session, Set<Run>>();
  /** Freezes that have waited in vain for one write, and wait for no other. */
  readonly #impatient = new WeakSet<Run>();
  /** What the last write threw, until one succeeds. */
  failure: unknown;

  constructor(
    private readonly store: EngineStore,
    private readonly log: Logger,
    private readonly handover: Pick<Handover, "leads">,
  ) {}

  /** Resolves once the session's present runtime, and `runs`, are on disk. */
  save(session: Session, ...runs: Run[]): Promise<void> {
    if (!this.handover.leads(session)) return Promise.reject(standbyMessages.leaseLost());
    this.#pending.set(session, new Set([...(this.#pending.get(session) ?? []), ...runs]));
    this.note(session);
    return (this.#next ??= this.#writes.run(() => {
      // One that waited through a handover would undo what the other server has stored.
      const batch = [...this.#pending].filter(([one]) => this.handover.leads(one));
      [this.#pending, this.#next] = [new Map<Session, Set<Run>>(), undefined];
      return this.#write(batch);
    }));
  }

  /** Saves as `run` needs it: one that only freezes goes on if the store fails or is late. */
  async saveFor(run: Run, session: Session, ...runs: Run[]): Promise<void> {
    const saving = this.save(session, ...runs);
    if (!onlyFreezes(run)) return saving;
    const tried = saving.catch((error: unknown) => {
      if (isLeaseLost(error)) throw error;
      this.log.error({ err: error }, `Session ${session.name} could not be saved.`);
    });
    const patienceMs = this.#impatient.has(run) ? 0 : STORE_PATIENCE_MS;
    if ((await within(patienceMs, tried)) === LATE) this.#impatient.add(run);
  }

  /** After a failure, each session's next look tries again. */
  async #write(batch: [Session, Set<Run>][]) {
    const progress = batch.map(([session, runs]) => {
      for (const run of this.#unsaved.get(session) ?? []) runs.add(run);
      this.#unsaved.set(session, runs);
      return { sessionId: session.id, runtime: session.runtime, runs: [...runs] };
    });
    try {
      await this.store.saveProgress(progress);
      for (const [session] of batch) this.#unsaved.delete(session);
      this.failure = undefined;
    } catch (error) {
      for (const [session] of batch) this.#written.delete(session);
      this.failure = error;
      throw error;
    }
  }

  /** For those who must not wait, or fail, because of the database. */
  saveSoon(session: Session): Promise<void> {
    if (!this.handover.leads(session)) return Promise.resolve();
    return this.save(session).catch((error: unknown) => {
      this.log.error({ err: error }, `Session ${session.name} could not be saved.`);
    });
  }

  /** Takes the session's runtime to be what is on disk. */
  note(session: Session): void {
    const whole = JSON.stringify(session.runtime);
    this.#written.set(session, { whole, essence: essenceOf(session) });
  }

  saveIfChanged(session: Session): void {
    if (this.#written.get(session)?.essence !== essenceOf(session)) void this.saveSoon(session);
  }

  /** Also writes the times that drift, on which a restart's verdict rests. */
  checkpoint(session: Session): void {
    const whole = JSON.stringify(session.runtime);
    if (this.#written.get(session)?.whole !== whole) void this.saveSoon(session);
  }

  flushed(): Promise<void> {
    return this.#writes.drained();
  }
}
