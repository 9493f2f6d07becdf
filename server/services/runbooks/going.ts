/** One run that is under way: journal a step, do it, journal the result. */
import { setMaxListeners } from "node:events";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import {
  endRun,
  failureOf,
  isAtPause,
  isOver,
  lanesOf,
  nameRun,
} from "@/server/domain/runbooks/run";
import type { Entry, RunbookRun } from "@/server/domain/runbooks/run";
import { describeStep } from "@/server/domain/runbooks/steps";
import type { RunView } from "@/server/domain/views";
import { pause, Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { refusalFor } from "@/server/services/operations/faults";
import { closingsOf, storeEnd } from "./closing";
import { saveRun } from "./journals";
import { perform } from "./perform";

const LOOK_MS = 250;
const RETRY_MS = 2_000;
/** What a step throws when it gives way. The log shows it for a command that was about to go. */
const HALTED = says.stepFailed(stepFaults.halted);

export class Going {
  readonly #halt = new AbortController();
  /** After a failure or a cancel: no step begins, and those that only wait give up. */
  readonly halted = this.#halt.signal;
  readonly #abandon = new AbortController();
  /** This server is stopping or standing down, and writes no more. */
  readonly abandoned = this.#abandon.signal;
  readonly #writes = new Queue();
  #nextWrite: Promise<void> | undefined;
  readonly #byCommand = new Map<string, Entry>();

  constructor(
    readonly run: RunbookRun,
    readonly services: Services,
  ) {
    setMaxListeners(0, this.halted, this.abandoned);
    for (const entry of run.entries)
      if (entry.commandId) this.#byCommand.set(entry.commandId, entry);
    if (run.cancelledBy || failureOf(run)) this.#halt.abort(HALTED);
  }

  async drive(): Promise<void> {
    const { run } = this;
    for (const stage of run.stages.keys()) {
      await Promise.all(
        lanesOf(run.entries, stage).map(async (lane) => {
          for (const entry of lane) await this.#carryOut(entry);
        }),
      );
    }
    if (!this.abandoned.aborted) await this.#conclude();
  }

  halt(): Promise<void> {
    this.#halt.abort(HALTED);
    return this.save();
  }

  abandon(): Promise<void> {
    this.#abandon.abort();
    this.#halt.abort(HALTED);
    return this.#writes.drained();
  }

  async proceed(entry: Entry, user: string): Promise<Message> {
    [entry.state, entry.detail, entry.endedAt] = ["done", stepFaults.confirmedBy(user), Date.now()];
    await this.save();
    return says.continued(nameRun(this.run), user, describeStep(entry.step));
  }

  /** Stores the ID before the command is issued, so that a restart can tell whether it was. */
  expectCommand(entry: Entry, id: string): Promise<void> {
    entry.commandId = id;
    this.#byCommand.set(id, entry);
    return this.save();
  }

  issued(commandId: string): boolean {
    return this.#byCommand.has(commandId);
  }

  /** Shows a command's own steps, which for a Start go on after the runbook's step is done. */
  follow({ id, steps }: RunView): void {
    const entry = this.#byCommand.get(id);
    if (!entry || JSON.stringify(entry.actions) === JSON.stringify(steps)) return;
    entry.actions = steps;
    this.services.changes.publish("runbooks");
  }

  /** Throws if the run is halted first. */
  async until(isSo: () => boolean): Promise<void> {
    while (!isSo()) {
      await pause(LOOK_MS, this.halted);
      this.halted.throwIfAborted();
    }
  }

  /** Lanes that ask at the same time share one write. */
  save(): Promise<void> {
    const { run, services } = this;
    if (run.endedAt === null) run.state = run.entries.some(isAtPause) ? "Waiting" : "Running";
    return (this.#nextWrite ??= this.#writes.run(async () => {
      this.#nextWrite = undefined;
      this.abandoned.throwIfAborted();
      await saveRun(services.db, run);
      services.changes.publish("runbooks");
    }));
  }

  async #carryOut(entry: Entry) {
    // A command that was issued before a restart is seen to its end, even in a halted run.
    const mayBeIssued = entry.state === "running" && entry.commandId !== undefined;
    if (isOver(entry) || (this.halted.aborted && !mayBeIssued)) return;
    try {
      entry.state = "running";
      entry.startedAt ??= Date.now();
      await this.save();
      entry.detail = await perform(entry, this);
      entry.state = "done";
      entry.endedAt ??= Date.now();
      await this.save();
    } catch (error) {
      const isInterrupted = this.abandoned.aborted || error === HALTED;
      if (!isInterrupted) await this.#fail(entry, error);
    }
  }

  async #fail(entry: Entry, error: unknown) {
    if (!(error instanceof Refusal))
      this.services.log.error({ err: error }, `Run ${this.run.id} met an error.`);
    [entry.state, entry.detail, entry.endedAt] = ["failed", refusalFor(error).message, Date.now()];
    // If this cannot be written, the end of the run is, as soon as the database allows.
    await this.halt().catch(() => undefined);
  }

  async #conclude() {
    const { run, services } = this;
    run.closings = await closingsOf(services, run).catch((error: unknown) => {
      services.log.error({ err: error }, `The sessions of run ${run.id} could not be assessed.`);
      return [];
    });
    endRun(run, Date.now());
    const failure = run.state === "Failed" && failureOf(run);
    const message = failure ? says.failed(nameRun(run), failure) : says.completed(nameRun(run));
    if (failure) run.history.push({ at: Date.now(), text: failure });

    // While its row says that it is under way, its runbook cannot run again.
    while (!this.abandoned.aborted) {
      try {
        await this.#writes.run(() => storeEnd(services, run));
        services.changes.publish("runbooks");
        if (!run.cancelledBy) await services.events.record({ message, user: run.mandate.user });
        return;
      } catch (error) {
        services.log.error({ err: error }, `The end of run ${run.id} could not be stored.`);
        await pause(RETRY_MS, this.abandoned);
      }
    }
  }
}
