import { Refusal, type Message } from "@/server/domain/messages/message";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";
import { decide, GRACE_MINUTES } from "@/server/domain/schedules/cron";
import { pause } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { refusalFor } from "@/server/services/operations/faults";
import { runWhenDue } from "./runs";
import { dateOf, dueAtOf, type StoredSchedule } from "./stored";

/** A timer does not notice that the clock was set, or that the machine slept. */
const LONGEST_NAP_MS = 30_000;

/** Starts the runs that fall due, on the active server. */
export class Scheduler {
  #term = new AbortController();
  #nap = new AbortController();
  #watching = Promise.resolve();

  /** It takes a function, since it is itself one of the services. */
  constructor(private readonly services: () => Services) {}

  start(): void {
    this.#term = new AbortController();
    this.#watching = this.#watch(this.#term.signal);
  }

  stop(): Promise<void> {
    this.#term.abort();
    this.wake();
    return this.#watching;
  }

  /** For after a change to a schedule. */
  wake(): void {
    this.#nap.abort();
  }

  async #watch(ended: AbortSignal) {
    while (!ended.aborted) {
      const { signal } = (this.#nap = new AbortController());
      const nextAt = await this.#round().catch((error: unknown) => {
        this.services().log.error({ err: error }, "The schedules could not be read.");
        return Infinity;
      });
      await pause(Math.max(0, Math.min(nextAt - Date.now(), LONGEST_NAP_MS)), signal);
    }
  }

  /** Gives the time of the next round that has something to do. */
  async #round(): Promise<number> {
    const { db } = this.services();
    const times = await db.schedule.findMany({
      select: { id: true, nextRunAt: true, onceAt: true },
    });
    for (const { id } of times.filter((one) => (dueAtOf(one) ?? Infinity) <= Date.now())) {
      await this.#take(id);
    }
    return Math.min(...times.map((one) => dueAtOf(one) ?? Infinity));
  }

  /** The next time is stored first, so that a crash loses a run and never doubles one. */
  async #take(id: number) {
    const taken = await this.services().db.$transaction(async (db) => {
      const schedule = await db.schedule.findUnique({ where: { id }, include: { runbook: true } });
      if (!schedule) return undefined;
      const { nextRunAt, onceAt, ...verdict } = decide(schedule, Date.now());
      const data = { nextRunAt: dateOf(nextRunAt), onceAt: dateOf(onceAt), lastProblem: null };
      await db.schedule.update({ where: { id }, data });
      return { schedule, ...verdict };
    });
    if (!taken) return;
    const { schedule, runs, missedAt } = taken;
    if (missedAt !== null)
      await this.#report(schedule, says.missed(schedule.name, missedAt, GRACE_MINUTES));
    // A busy session holds up its own schedule, and no other.
    if (runs) void this.#run(schedule);
  }

  async #run(schedule: StoredSchedule) {
    const services = this.services();
    try {
      await runWhenDue(services, schedule);
      services.changes.publish("runbooks");
    } catch (error) {
      if (!(error instanceof Refusal))
        services.log.error({ err: error }, `The schedule ${schedule.name} met an error.`);
      await this.#report(schedule, says.notStarted(schedule.name, refusalFor(error).message));
    }
  }

  /** It never fails. */
  async #report({ id }: StoredSchedule, message: Message) {
    const { db, events, changes, log } = this.services();
    await db.schedule
      .updateMany({ where: { id }, data: { lastProblem: message.text } })
      .catch((error: unknown) => log.error({ err: error }, message.text));
    await events.record({ message });
    changes.publish("runbooks");
  }
}
