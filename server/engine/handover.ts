/** Moves the engine between leading, and following what the active server stores. */
import { isLeaseUnsure, standbyMessages } from "@/server/domain/messages/standby";
import { doubted, verifyDirection } from "@/server/domain/status/direction";
import { newRuntime } from "@/server/domain/status/runtime";
import { STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import type { StoredSession } from "@/server/store/engine-store";
import type { Parts } from "./parts";
import { Session } from "./session";

const inDoubt = ({ runtime, runs }: StoredSession) =>
  doubted(
    runtime ?? newRuntime(),
    runs.some(({ state }) => state === "running"),
  );

export class Handover {
  #isLeading = false;
  /** What was stored of each session when a standby last took it up. */
  readonly #followed = new WeakMap<Session, string>();

  constructor(
    private readonly parts: Parts,
    /** Rejects unless this server has the lease. A server with no partner needs none. */
    private readonly confirmLease?: () => Promise<void>,
  ) {}

  get isLeading(): boolean {
    return this.#isLeading;
  }

  /** Each handover makes the sessions anew, so work left from an earlier term stays barred. */
  leads(session: Session): boolean {
    return this.#isLeading && this.parts.sessions.includes(session);
  }

  require(session: Session): void {
    if (!this.leads(session)) throw standbyMessages.leaseLost();
  }

  /** Before anything that changes an array or a host, other than a freeze and its thaw. */
  async confirm(session: Session): Promise<void> {
    await this.confirmLease?.();
    this.require(session);
  }

  /** For a freeze that a person asked for: it is barred only if the lease is known to be lost. */
  async confirmUnlessUnsure(session: Session): Promise<void> {
    await within(STORE_PATIENCE_MS, this.confirm(session)).catch((error: unknown) => {
      if (!isLeaseUnsure(error)) throw error;
    });
    this.require(session);
  }

  /** Takes up `stored`, and the commands that were cut short. */
  lead(stored: StoredSession[], { lookAgain = false } = {}): void {
    const { recorder, executor, observer, arrays } = this.parts;
    const loaded = this.#replace(stored);
    this.#isLeading = true;
    recorder.failure = undefined;
    for (const [session, { runs }] of loaded) {
      if (lookAgain) session.markChanged();
      recorder.note(session);
      executor.resume(session, runs);
      observer.observe(session);
    }
    if (lookAgain) void arrays.refresh(arrays.systems);
  }

  /** Bars every further step at once, and resolves when any freeze has been thawed. */
  async standDown(): Promise<void> {
    this.#isLeading = false;
    const sessions = this.parts.sessions.all();
    await Promise.allSettled(
      sessions.flatMap((one) => [one.freezing ?? [], one.releasing ?? []].flat()),
    );
  }

  /** For a database that was a replica. It is stored, so that the doubt outlasts a restart. */
  async doubtWhatIsStored(): Promise<void> {
    const { store } = this.parts;
    const stored = await store.loadSessions({ copySets: false });
    await store.saveProgress(
      stored.map((one) => ({ sessionId: one.id, runtime: inDoubt(one), runs: [] })),
    );
  }

  /** A standby shows what is stored, weighed against its own readings. */
  async follow({ members, isBehind }: { members: boolean; isBehind: boolean }): Promise<void> {
    const { store, sessions, observer } = this.parts;
    const stored = await store.loadSessions({ copySets: members });
    if (members) this.#replace(stored);
    const byId = new Map(sessions.all().map((session) => [session.id, session]));
    for (const one of stored) {
      const session = byId.get(one.id);
      const text = JSON.stringify([one.config, one.runtime, one.runs, isBehind]);
      if (!session || this.#followed.get(session) === text) continue;
      this.#followed.set(session, text);
      const runtime = isBehind ? inDoubt(one) : (one.runtime ?? newRuntime());
      Object.assign(session.runtime, { unverified: undefined }, runtime);
      session.config = one.config;
      session.latest = one.runs.at(-1) ?? null;
      session.busy = one.runs.find(({ state }) => state === "running") ?? null;
      session.waiting = one.runs.find(({ state }) => state === "waiting") ?? null;
      observer.observe(session);
    }
  }

  /** Called at each look at a session whose direction is in doubt. */
  verify(session: Session): void {
    const { arrays } = this.parts;
    const situation = session.situation();
    const isSettled = [...session.systems].every((system) => {
      const { reading, fresh } = situation.arrays(system);
      return reading ? fresh : arrays.health(system).state !== "connecting";
    });
    if (!isSettled || (session.busy && this.#isLeading)) return;
    const { name, runtime } = session;
    const stored = runtime.route;
    Object.assign(runtime, verifyDirection(situation));
    if (runtime.route === stored) return;
    this.parts.report(session, standbyMessages.routeMoved(name, stored, runtime.route));
  }

  #replace(stored: StoredSession[]) {
    const { sessions } = this.parts;
    const loaded = stored.map((one) => [new Session(one, this.parts), one] as const);
    for (const session of sessions.all()) sessions.delete(session);
    for (const [session] of loaded) sessions.add(session);
    this.parts.sessionsChanged();
    return loaded;
  }
}
