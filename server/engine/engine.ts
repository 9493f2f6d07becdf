import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import type { VolumeId } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { pathNews } from "@/server/domain/paths/news";
import { chooseTransition, plan, type Position } from "@/server/domain/planning/plan";
import { planRetuning } from "@/server/domain/planning/retuning";
import type { Order } from "@/server/domain/planning/run";
import { planSnapshotAction } from "@/server/domain/planning/snapshots";
import type { Choices, SnapshotAction } from "@/server/domain/planning/snapshots";
import type { HostSettings } from "@/server/domain/hosts";
import type { CopySet } from "@/server/domain/roles";
import type { ConnectionSettings, SystemInfo } from "@/server/domain/storage";
import type { Drivers } from "@/server/drivers/contract";
import type { HostDrivers } from "@/server/drivers/host-contract";
import { Turns } from "@/server/drivers/waiting";
import type { EngineStore, KnownPath, SessionConfig } from "@/server/store/engine-store";
import { Arrays } from "./arrays";
import { Executor } from "./executor";
import { Guard } from "./guard";
import { Handover } from "./handover";
import { Hosts } from "./hosts";
import { addCopySets, orWarn, removeCopySets, type RemovalChoices } from "./membership-changes";
import { Observer } from "./observer";
import { EngineStopped, type Parts } from "./parts";
import { PathBook } from "./path-book";
import { Recorder } from "./recorder";
import { Session } from "./session";
import { Sessions } from "./sessions";
import { Swapper } from "./swapper";

export interface EngineEvent {
  message: Message;
  sessionId?: string;
  sessionName?: string;
  user?: string;
}

export interface EngineOptions {
  store: EngineStore;
  drivers: Drivers;
  connections: { settings: ConnectionSettings; systems: SystemInfo[] }[];
  hostDrivers: HostDrivers;
  hosts: HostSettings[];
  /** For a server that may have a partner. Its engine only watches until `lead` is called. */
  confirmLease?: () => Promise<void>;
  log: Logger;
  onEvent(event: EngineEvent): void;
  onChange(topic: "sessions" | "storage" | "hosts"): void;
}

export interface CommandRequest extends Pick<Order, "id"> {
  user: string;
  /** From the preview that was confirmed. Without one, the request is its own consent. */
  token?: string;
  choices?: Choices;
  /** Called once the command is found valid, before anything is done. */
  onAccepted?(command: string): Promise<void>;
}

const TICK_MS = 500;

/** Watches the arrays, and runs every session's commands. */
export class Engine implements Parts {
  readonly sessions = new Sessions();
  readonly observer: Observer = new Observer(this);
  readonly guard: Guard = new Guard(this);
  readonly swapper: Swapper = new Swapper(this);
  readonly executor: Executor = new Executor(this);
  readonly flashTurns = new Turns();
  readonly arrays: Arrays;
  readonly handover: Handover;
  readonly hosts: Hosts;
  readonly paths: PathBook;
  readonly recorder: Recorder;
  readonly store: EngineStore;
  readonly log: Logger;
  readonly #stop = new AbortController();
  readonly stopping = this.#stop.signal;
  readonly #ticker = setInterval(() => this.observer.tick(), TICK_MS);

  private constructor(
    private readonly options: EngineOptions,
    knownPaths: KnownPath[],
  ) {
    ({ store: this.store, log: this.log } = options);
    setMaxListeners(0, this.stopping);
    this.handover = new Handover(this, options.confirmLease);
    this.recorder = new Recorder(this.store, this.log, this.handover);
    this.paths = new PathBook(knownPaths, this.store, this.log, this.handover);
    this.hosts = new Hosts(options.hostDrivers, {
      log: this.log,
      onReading: () => this.observer.observeHosts(),
      onChange: this.#contained((message) => {
        if (message && this.handover.isLeading) options.onEvent({ message });
        options.onChange("hosts");
      }),
    });
    this.arrays = new Arrays(options.drivers, {
      log: this.log,
      demand: (system) => this.observer.demand(system),
      freezesEnded: () => Promise.allSettled(this.#freezes()),
      onReading: this.#contained((system, reading) => {
        this.observer.observeSystem(system);
        const before = this.paths.lastSeen(system);
        if (!this.paths.learnFrom(system, reading)) return;
        const news = this.handover.isLeading ? pathNews(before, reading.paths) : [];
        for (const message of news) options.onEvent({ message });
        options.onChange("storage");
      }),
      onHealth: this.#contained((system, message) => {
        this.observer.observeSystem(system);
        if (message && this.handover.isLeading) options.onEvent({ message });
        options.onChange("storage");
      }),
    });
  }

  /** Resolves without waiting for any array. */
  static async start(options: EngineOptions): Promise<Engine> {
    const stored = options.confirmLease ? undefined : await options.store.loadSessions();
    const engine = new Engine(options, await options.store.loadPaths());
    engine.arrays.attachOnly(options.connections);
    engine.hosts.attachOnly(options.hosts);
    if (stored) engine.handover.lead(stored);
    return engine;
  }

  /** Takes over from another server. What the arrays said before now is not evidence. */
  async lead(): Promise<void> {
    this.paths.load(await this.store.loadPaths());
    this.handover.lead(await this.store.loadSessions(), { lookAgain: true });
  }

  /** Lets a freeze finish, and leaves other commands for the next start to take up. */
  async stop(): Promise<void> {
    clearInterval(this.#ticker);
    this.#stop.abort(new EngineStopped());
    const sessions = this.sessions.all();
    await Promise.allSettled(
      sessions.flatMap((one) => [one.freezing ?? [], one.releasing ?? []].flat()),
    );
    this.arrays.detachAll();
    this.hosts.stop();
    for (const session of sessions) this.recorder.checkpoint(session);
    await this.recorder.flushed();
  }

  /** Hosts' writes may be held, and waiting for this server to act. */
  get isPressed(): boolean {
    const { arrays } = this;
    const isCued = arrays.systems.some((system) => arrays.watch(system)?.isCued);
    return isCued || this.#freezes().length > 0;
  }

  async createSession(name: string, type: string, config: SessionConfig): Promise<Session> {
    const record = { id: randomUUID(), name, type, config };
    const session = new Session({ ...record, runtime: null, copySets: [], runs: [] }, this);
    this.sessions.add(session);
    this.recorder.note(session);
    await session.lock
      .run(() => this.store.saveSession(record))
      .catch((error: unknown) => {
        this.sessions.delete(session);
        throw error;
      });
    this.observer.observe(session);
    return session;
  }

  /** Copies that are running take a new rate, schedule or tuning at once. */
  configure(session: Session, change: (now: SessionConfig) => SessionConfig, user: string) {
    return this.#exclusively(session, async (): Promise<Message[]> => {
      const config = change(session.config);
      await this.store.saveSession({
        id: session.id,
        name: session.name,
        type: session.type.code,
        config,
      });
      const before = session.options;
      session.config = config;
      this.observer.observe(session);
      const steps = planRetuning(session.situation(), before);
      if (steps.length === 0) return [];
      const order = { command: "Apply Options", aside: true, steps };
      return orWarn(session, () => this.executor.start(session, order, user));
    });
  }

  /** Undoes what a failed swap did under the disable policy. */
  enableSwap(session: Session): void {
    session.runtime.swap.disabledBecause = null;
    this.observer.observe(session);
  }

  deleteSession(session: Session): Promise<void> {
    return this.#exclusively(session, async () => {
      if (!session.isDefined) throw sessionMessages.notDefined(session.name, session.state);
      await this.recorder.flushed();
      await this.store.deleteSession(session.id);
      this.sessions.delete(session);
      this.sessionsChanged();
    });
  }

  /** Runs `work` when the session's turn comes, on what the arrays say then. */
  withFreshReadings<Result>(session: Session, work: () => Result | Promise<Result>) {
    return this.#exclusively(session, async () => {
      await Promise.all([this.observer.look(session), this.swapper.look(session)]);
      if (session.freezing) await session.freezing.then(() => this.observer.look(session));
      return work();
    });
  }

  command(session: Session, action: string, request: CommandRequest): Promise<Message[]> {
    return this.#carryOut(session, request, (position) => {
      const transition = chooseTransition(position, action);
      const swap =
        transition.when === "swappable" ? { unplanned: false, pausedMs: null } : undefined;
      return { ...transition, swap, steps: plan(position, transition, request.choices) };
    });
  }

  /** A Start for pairs that already run. It cannot overwrite a target, so it needs no consent. */
  takeOver(session: Session, start: string, user: string): Promise<Message[]> {
    return this.#carryOut(session, { user }, (position) => {
      const transition = chooseTransition(position, start);
      const steps = plan(position, transition).map((step) =>
        step.do === "copy" || step.do === "mirror" ? { ...step, asFound: true } : step,
      );
      return { ...transition, steps };
    });
  }

  changeSnapshotGroup(
    session: Session,
    group: string,
    action: SnapshotAction,
    request: CommandRequest,
  ) {
    return this.#carryOut(session, request, (position) =>
      planSnapshotAction(position, group, action, request.choices ?? {}),
    );
  }

  /** `check` runs when the session's turn has come, and can still refuse. */
  addCopySets(session: Session, sets: CopySet[], user: string, check?: () => Promise<void>) {
    return this.#exclusively(session, async (): Promise<Message[]> => {
      await check?.();
      return addCopySets(this, session, sets, user);
    });
  }

  removeCopySets(session: Session, h1s: VolumeId[], choices: RemovalChoices, user: string) {
    return this.#exclusively(session, () => removeCopySets(this, session, h1s, choices, user));
  }

  /** A standby leaves the telling to the active server, unless it is ending a freeze of its own. */
  report(session: Session, message: Message, user?: string): void {
    if (!this.handover.isLeading && !session.freezing) return;
    this.options.onEvent({ message, sessionId: session.id, sessionName: session.name, user });
  }

  sessionsChanged(): void {
    this.options.onChange("sessions");
  }

  /** What goes wrong in answer to one poll must not end the polling. */
  #contained<Given extends unknown[]>(hook: (...given: Given) => void) {
    return (...given: Given) => {
      try {
        hook(...given);
      } catch (error) {
        this.log.error({ err: error }, "A poll's result could not be taken up.");
      }
    };
  }

  #freezes() {
    return this.sessions.all().flatMap(({ freezing }) => freezing ?? []);
  }

  #carryOut(session: Session, request: CommandRequest, orderFor: (position: Position) => Order) {
    return this.withFreshReadings(session, async () => {
      const order = orderFor(session.position());
      if (request.token !== undefined && request.token !== session.token) {
        throw sessionMessages.confirmationVoid(order.command, session.name);
      }
      await request.onAccepted?.(order.command);
      return this.executor.start(session, { ...order, id: request.id }, request.user);
    });
  }

  #exclusively<Result>(session: Session, work: () => Promise<Result>): Promise<Result> {
    return session.lock.run(() => {
      this.stopping.throwIfAborted();
      // It may have been deleted by whoever had the turn before.
      if (!this.sessions.includes(session)) throw sessionMessages.notFound(session.name);
      return work();
    });
  }
}
