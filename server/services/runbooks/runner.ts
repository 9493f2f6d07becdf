import type { Message } from "@/server/domain/messages/message";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { consentIn, endRun, entriesFor, nameRun } from "@/server/domain/runbooks/run";
import type { Mandate, RunbookRun } from "@/server/domain/runbooks/run";
import { Queue } from "@/server/drivers/waiting";
import type { Engine } from "@/server/engine/engine";
import type { Services } from "@/server/services/context";
import { Going } from "./going";
import {
  columnsOf,
  forgetOldRuns,
  refuseOverlap,
  runIn,
  saveRun,
  storedRun,
  underWay,
} from "./journals";
import type { Plan } from "./plans";

const entriesIn = ({ script, forecasts }: Plan, { user }: Mandate) =>
  entriesFor(script.steps, forecasts, stepFaults.leftOut(user));

/** Holds the runs that are under way on the active server, and takes them up after a restart. */
export class Runner {
  readonly #going = new Map<number, Going>();
  /** Runs begin, resume and are cancelled one at a time, so that none overlaps or goes twice. */
  readonly #turns = new Queue();
  #isStarted = false;

  /** It takes a function, since it is itself one of the services. */
  constructor(
    engine: Engine,
    private readonly services: () => Services,
  ) {
    engine.observer.onView((_session, { run }) => {
      if (run) for (const going of this.#going.values()) going.follow(run);
    });
  }

  start(): Promise<void> {
    return this.#turns.run(async () => {
      const { db, events } = this.services();
      this.#isStarted = true;
      for (const run of (await db.runbookRun.findMany({ where: underWay })).map(runIn)) {
        const message = says.takenUp(nameRun(run));
        run.history.push({ at: Date.now(), text: message.text });
        void events.record({ message });
        this.#launch(run);
      }
    });
  }

  /** Leaves each journal as it is, for the next start or the other server. */
  stop(): Promise<void> {
    return this.#turns.run(async () => {
      this.#isStarted = false;
      const all = [...this.#going.values()];
      this.#going.clear();
      await Promise.all(all.map((going) => going.abandon()));
    });
  }

  going(id: number): Going | undefined {
    return this.#going.get(id);
  }

  /** One that is under way here is ahead of its row. */
  async read(id: number): Promise<RunbookRun> {
    return this.#going.get(id)?.run ?? (await storedRun(this.services().db, id)).run;
  }

  begin(plan: Plan, mandate: Mandate, scheduleId?: number): Promise<RunbookRun> {
    return this.#turns.run(async () => {
      const { db } = this.services();
      const { subject, kind, name, description, stages } = plan.script;
      await refuseOverlap(db, subject);
      await forgetOldRuns(db, subject);
      const fresh: Omit<RunbookRun, "id"> = {
        ...{ kind, name, description, stages, entries: entriesIn(plan, mandate) },
        ...{ state: "Running", origin: mandate, mandate, cancelledBy: null },
        ...{ startedAt: Date.now(), endedAt: null, history: [], closings: [] },
      };
      const data = { subject, scheduleId, ...columnsOf(fresh) };
      const run = runIn(await db.runbookRun.create({ data }));
      this.#launch(run);
      return run;
    });
  }

  resume(id: number, plan: Plan, mandate: Mandate): Promise<Message> {
    return this.#turns.run(async () => {
      const { db } = this.services();
      const { run, subject } = await storedRun(db, id);
      if (run.state !== "Failed") throw says.wrongState(nameRun(run), run.state, "resumed");
      // Somebody else may have resumed it since the plan was made, and it may have failed again.
      if (JSON.stringify(run.entries) !== JSON.stringify(plan.script.steps))
        throw says.confirmationVoid();
      await refuseOverlap(db, subject);
      const message = says.resumed(nameRun(run), mandate.user, consentIn(mandate));
      const resumed: RunbookRun = {
        ...run,
        ...{
          state: "Running",
          mandate,
          entries: entriesIn(plan, mandate),
          endedAt: null,
          closings: [],
        },
        history: [...run.history, { at: Date.now(), text: message.text }],
      };
      await saveRun(db, resumed);
      this.#launch(resumed);
      return message;
    });
  }

  cancel(id: number, user: string): Promise<Message> {
    return this.#turns.run(async () => {
      const going = this.#going.get(id);
      const run = await this.read(id);
      const isOpen = going ? run.endedAt === null : run.state === "Failed";
      if (!isOpen) throw says.wrongState(nameRun(run), run.state, "cancelled");
      const message = says.cancelled(nameRun(run), user);
      run.cancelledBy ??= user;
      run.history.push({ at: Date.now(), text: message.text });
      if (!going) endRun(run, run.endedAt ?? Date.now());
      await (going ? going.halt() : saveRun(this.services().db, run));
      return message;
    });
  }

  /** One that was planned while this server stopped or stood down is left for the next start. */
  #launch(run: RunbookRun) {
    if (!this.#isStarted) return;
    const { log } = this.services();
    const going = new Going(run, this.services());
    this.#going.set(run.id, going);
    going
      .drive()
      .catch((error: unknown) => log.error({ err: error }, `Run ${run.id} could not be ended.`))
      .finally(() => this.#going.get(run.id) === going && this.#going.delete(run.id));
  }
}
