/** Carries out a run's steps: journal the step, do it, look, journal the result. */
import { randomUUID } from "node:crypto";
import { toMessage, Refusal, type Message } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { isLeaseLost, standbyMessages } from "@/server/domain/messages/standby";
import { newRun, nextStep, onlyFreezes, type Order, type Run } from "@/server/domain/planning/run";
import { ROLES } from "@/server/domain/roles";
import { applyTo, type StepName } from "@/server/domain/session-types/steps";
import { ArrayError } from "@/server/drivers/contract";
import { isRefusal } from "@/server/drivers/refusals";
import { SilentArray } from "./arrays";
import type { Parts } from "./parts";
import type { Session } from "./session";
import { STEPS } from "./steps/all";
import { mustWait } from "./steps/awaiting";
import { StepFailure, Work } from "./steps/work";

type Entry = Run["steps"][number];

const ATTEMPTS = 3;
const RECONNECT_MS = 30_000;
const NOT_TAKEN_UP =
  "It was not taken up, since its journal came from a replica or a backup. Give it again if it is still needed.";

/** These go on without an array that has fallen silent, so they do not wait for it to return. */
const NEEDS_NO_ANSWER: StepName[] = [
  "freeze",
  "release",
  "pause",
  "pause-groups",
  "end-groups",
  "stop-mirror",
];

const isUnsure = (error: unknown) =>
  error instanceof ArrayError && !(error instanceof SilentArray) && error.failure !== "refused";

export class Executor {
  readonly #nudged = new WeakSet<Run>();

  constructor(private readonly parts: Parts) {}

  /** The caller holds the session's lock. Resolves when the run ends, or waits for its copy. */
  async start(session: Session, order: Order, user: string): Promise<Message[]> {
    const { unverified } = session.runtime;
    if (unverified && order.command !== "Terminate") {
      throw standbyMessages.unverified(order.command, session.name, unverified.reason);
    }
    const run = newRun(order, order.id ?? randomUUID(), user, Date.now());
    const replaced = order.aside ? null : session.waiting;
    const asItWas = structuredClone(replaced);
    if (replaced) this.#end(session, replaced, "superseded");
    session.latest = run;
    session.refusals.clear();
    try {
      await this.parts.recorder.saveFor(run, session, run, ...(replaced ? [replaced] : []));
    } catch (error) {
      // Nothing was done, so the Start that it would have replaced goes on.
      this.#end(session, run, "failed");
      if (replaced) session.waiting = Object.assign(replaced, asItWas);
      throw error;
    }
    return this.#advance(session, run);
  }

  /** Takes up the runs that a stop or a crash cut short. */
  resume(session: Session, runs: Run[]): void {
    for (const run of runs) {
      if (session.runtime.unverified && run.endedAt === null) this.#abandon(session, run);
      if (run.state === "waiting") session.waiting = run;
      if (run.state !== "running") continue;
      this.#occupy(session, run);
      this.parts.report(session, sessionMessages.commandResumed(run.command, session.name));
      this.#inBackground(session, run, () => this.parts.observer.look(session));
    }
  }

  /** Lets a waiting run go on, once there is nothing left to wait for. */
  nudge(session: Session): void {
    const run = session.waiting;
    if (!run || this.#nudged.has(run) || mustWait(session, nextStep(run)?.step)) return;
    this.#nudged.add(run);
    this.#inBackground(session, run, () => this.parts.observer.look(session));
  }

  /** Its journal may be old, so it may have ended long ago and been followed by others. */
  #abandon(session: Session, run: Run) {
    const entry = nextStep(run);
    if (entry) [entry.state, entry.detail] = ["failed", NOT_TAKEN_UP];
    this.#end(session, run, "failed");
    this.parts.recorder.save(session, run).catch((error: unknown) => {
      this.parts.log.error({ err: error }, `Session ${session.name} could not be saved.`);
    });
  }

  #inBackground(session: Session, run: Run, first: () => Promise<void>) {
    const going = session.lock.run(async () => {
      await first();
      if (run.endedAt !== null) return;
      const wasWaiting = run.state === "waiting";
      const messages = await this.#advance(session, run);
      for (const message of wasWaiting ? messages.slice(0, -1) : messages) {
        this.parts.report(session, message, run.user);
      }
    });
    going
      .catch((error: unknown) => {
        if (error instanceof Refusal) {
          this.parts.report(session, toMessage(error), run.user);
        } else if (!this.parts.stopping.aborted) {
          this.parts.log.error({ err: error }, `${run.command} failed in session ${session.name}.`);
        }
      })
      .finally(() => this.#nudged.delete(run));
  }

  #occupy(session: Session, run: Run) {
    session.busy = run;
    if (run.removal?.partial) session.setAside(run.removal.h1s);
  }

  async #advance(session: Session, run: Run): Promise<Message[]> {
    const { observer, recorder, stopping } = this.parts;
    const warnings: Message[] = [];
    this.#occupy(session, run);
    try {
      for (let entry = nextStep(run); entry; entry = nextStep(run)) {
        const isRepeat = entry.state === "running";
        entry.state = "running";
        entry.startedAt ??= Date.now();
        if (mustWait(session, entry.step)) break;
        observer.publish(session);
        await this.#journal(session, run);
        const note = await this.#perform(session, run, entry, isRepeat);
        if (note) warnings.push(sessionMessages.stepWarning(run.command, session.name, note));
      }
      if (nextStep(run)) [run.state, session.waiting] = ["waiting", run];
      else this.#end(session, run, "done");
      if (recorder.failure && onlyFreezes(run)) warnings.push(operationsMessages.notYetSaved());
      return [...warnings, sessionMessages.commandCompleted(run.command, session.name)];
    } catch (error) {
      // A run that is cut short stays unfinished, and the next start takes it up.
      if (!stopping.aborted) this.#end(session, run, "failed");
      throw error;
    } finally {
      if (!stopping.aborted) await this.#vacate(session, run);
    }
  }

  /** The database refuses a server that has been deposed, which is then the better reason to give. */
  async #journal(session: Session, run: Run) {
    try {
      await this.parts.recorder.saveFor(run, session, run);
    } catch (error) {
      await this.parts.handover.confirm(session);
      throw error;
    }
  }

  async #vacate(session: Session, run: Run) {
    const { runtime } = session;
    if (run.removal) session.setAside([]);
    // Whatever a failed step left half done is the guard's to watch again.
    for (const role of ROLES) {
      if (runtime.evidence[role]?.kind === "changing") runtime.evidence[role] = { kind: "copying" };
    }
    try {
      await this.#journal(session, run);
    } finally {
      session.busy = null;
      this.parts.observer.observe(session);
    }
  }

  /** Gives the step's note, if it has one. */
  async #perform(session: Session, run: Run, entry: Entry, isRepeat: boolean) {
    try {
      entry.detail = await this.#attempt(session, run, entry, isRepeat);
      entry.state = "done";
    } catch (error) {
      this.parts.stopping.throwIfAborted();
      if (isLeaseLost(error)) throw error;
      const expected = error instanceof ArrayError || error instanceof StepFailure;
      if (!expected) this.parts.log.error({ err: error }, `The step "${entry.title}" went wrong.`);
      entry.state = "failed";
      entry.detail = expected ? error.message : "Lockstep met an error. Its log has the details.";
      if (!run.removal?.force || entry.step.do === "forget") {
        throw sessionMessages.commandFailed(run.command, session.name, entry.title, entry.detail);
      }
    } finally {
      entry.endedAt = Date.now();
    }
    return entry.detail;
  }

  /** When an answer is lost, the step looks first and then does what is still missing. */
  async #attempt(session: Session, run: Run, { step }: Entry, isRepeat: boolean) {
    const { handover } = this.parts;
    for (let attempt = 1; ; attempt++) {
      await (onlyFreezes(run) ? handover.confirmUnlessUnsure(session) : handover.confirm(session));
      const work = new Work(this.parts, session, run, isRepeat || attempt > 1);
      const heard = [...session.systems].filter((system) => work.reading(system));
      try {
        await work.finish(applyTo(STEPS, step, work));
        return work.notes.join(" ") || null;
      } catch (error) {
        // A pair can change between a reading and the command, so one refusal earns a second look.
        if (attempt === 1 && isRefusal(error)) {
          session.refusals.clear();
          continue;
        }
        if (attempt >= ATTEMPTS || !isUnsure(error)) throw error;
        if (NEEDS_NO_ANSWER.includes(step.do)) continue;
        await work.waitUpTo(RECONNECT_MS, () => heard.every((system) => work.reading(system)));
      }
    }
  }

  #end(session: Session, run: Run, state: Run["state"]) {
    [run.state, run.endedAt] = [state, Date.now()];
    for (const entry of run.steps) {
      if (entry.state === "pending" || entry.state === "running") entry.state = "skipped";
    }
    if (session.waiting === run) session.waiting = null;
    if (state === "failed") session.latest = run;
  }
}
