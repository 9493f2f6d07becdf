import type { SystemId } from "@/server/domain/ids";
import type { Run } from "@/server/domain/planning/run";
import type { Role } from "@/server/domain/roles";
import type { Link } from "@/server/domain/session-types/definition";
import { Membership, type Batch } from "@/server/domain/status/membership";
import { recordsOf, type Records } from "@/server/domain/status/records";
import type { Evidence } from "@/server/domain/status/runtime";
import { isRefusal } from "@/server/drivers/refusals";
import { pause } from "@/server/drivers/waiting";
import type { FullDriver } from "@/server/engine/full-driver";
import type { Parts } from "@/server/engine/parts";
import type { Session } from "@/server/engine/session";

/** A step cannot be done, for a reason that the operator should read. */
export class StepFailure extends Error {}

export function refuseIf(problem: string | false | null | undefined): void {
  if (problem) throw new StepFailure(problem);
}

export const NOT_AS_FOUND =
  "Some pairs have stopped since they were found. Start resumes them, and overwrites their targets.";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [200, 2_000];

/** Runs every task to its end, even if some fail, and then throws the first failure. */
export async function everyOne<Item>(items: Iterable<Item>, task: (item: Item) => Promise<void>) {
  const results = await Promise.allSettled([...items].map(task));
  const failure = results.find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
}

/** One attempt at one step, and what it may use. */
export class Work {
  /** The copy sets to act on: all of them, unless some are being removed. */
  readonly members: Membership;
  /** Anything that the operator should know of a step that succeeded. */
  readonly notes: string[] = [];
  #touchedArrays = false;

  constructor(
    readonly parts: Parts,
    readonly session: Session,
    readonly run: Run,
    /** An earlier attempt may have done part of it. */
    readonly isRepeat: boolean,
  ) {
    const leaving = run.removal?.partial ? run.removal.h1s : undefined;
    this.members = leaving
      ? new Membership(leaving.flatMap((h1) => session.copySets.get(h1) ?? []))
      : session.members;
  }

  get runtime() {
    return this.session.runtime;
  }

  get situation() {
    return this.session.situation(this.members);
  }

  reading(system: SystemId) {
    return this.parts.arrays.reading(system);
  }

  driver(system: SystemId): FullDriver {
    this.parts.handover.require(this.session);
    this.#touchedArrays = true;
    return this.parts.arrays.driver(system);
  }

  /** Fails unless every system of these roles is answering. */
  need(...roles: Role[]): void {
    for (const system of roles.flatMap((role) => this.members.systems(role))) {
      this.parts.arrays.driver(system);
      if (!this.reading(system)) throw new StepFailure(`${system} has not answered yet.`);
    }
  }

  records(link: Link): { batch: Batch; records: readonly Records[] }[] {
    const { arrays } = this.situation;
    return this.members
      .batches(link)
      .map((batch) => ({ batch, records: recordsOf(batch, arrays) }));
  }

  /** Resolves once it is on disk, so that it holds even if what follows is cut short. */
  setEvidence(role: Role, evidence: Evidence | undefined): Promise<void> {
    this.runtime.evidence[role] = evidence;
    this.session.markChanged();
    this.#touchedArrays = true;
    return this.save();
  }

  save(): Promise<void> {
    return this.parts.recorder.saveFor(this.run, this.session);
  }

  async look(): Promise<void> {
    const systems = this.session.type.roles.flatMap((role) => this.members.systems(role));
    await this.parts.observer.lookAgain(this.session, systems);
    this.parts.stopping.throwIfAborted();
  }

  /** For a step that changes nothing after this look, which then also serves as its last. */
  async lookLast(): Promise<void> {
    await this.look();
    this.#touchedArrays = false;
  }

  /** Looks again and again until `isDone`, and says whether that came in time. */
  async waitUpTo(limitMs: number, isDone: () => boolean): Promise<boolean> {
    const until = Date.now() + limitMs;
    await this.look();
    for (let ms = FIRST_WAIT_MS; !isDone(); ms = Math.min(ms * 1.5, LONGEST_WAIT_MS)) {
      if (Date.now() >= until) return false;
      await pause(ms, this.parts.stopping);
      await this.parts.observer.look(this.session);
      this.parts.stopping.throwIfAborted();
      await this.parts.handover.confirm(this.session);
    }
    return true;
  }

  /** Whatever became of the step, its result is read from the arrays and no hold is left. */
  async finish(step: Promise<void>): Promise<void> {
    try {
      await step;
    } catch (error) {
      if (isRefusal(error)) {
        for (const [target, words] of error.refusals) this.session.refusals.set(target, words);
      }
      throw error;
    } finally {
      if (this.#touchedArrays) await this.look();
      else this.parts.observer.observe(this.session);
      await this.session.freezing;
      if (this.runtime.hold?.keptUntil === null) await this.parts.guard.release(this.session);
    }
  }
}
