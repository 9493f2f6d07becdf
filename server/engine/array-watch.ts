import type { Logger } from "pino";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { Message } from "@/server/domain/messages/message";
import type { GroupAddress, Reading } from "@/server/domain/readings";
import type { SystemHealth, SystemInfo } from "@/server/domain/storage";
import { ArrayError, type Connection } from "@/server/drivers/contract";
import { deadline, pause, within } from "@/server/drivers/waiting";
import { withEveryCapability, type FullDriver } from "./full-driver";

/** What the sessions on a system need from its polls. */
export interface Demand {
  /** Null if no session is active on it. */
  holdMs: number | null;
  masters: GroupAddress[];
  /** How many of them are running a command. */
  commands: number;
}

export interface WatchHooks {
  demand(): Demand;
  /** Counts up, and so orders polls against changes more finely than a clock. */
  nextSerial(): number;
  /** Of those that are under way. */
  freezesEnded(): Promise<unknown>;
  onReading(reading: Reading): void;
  onHealth(message: Message | null): void;
  log: Logger;
}

const ACTIVE_POLL_MS = 2_000;
const IDLE_POLL_MS = 5_000;
const POLLS_PER_HOLD = 6;
const [LEAST_PATIENCE_MS, MOST_PATIENCE_MS] = [2_000, 5_000];
/** A storm of traps polls no faster than this. */
const CUE_SPACING_MS = 200;
/** How many times as long as a reading took to weigh, the next waits while commands share it. */
const ROOM_FOR_COMMANDS = 4;
const IDENTITY_CHANGED = driverMessages.identityChanged("", "", "").id;

/** Polls one storage system for as long as it is registered, and knows when it has gone silent. */
export class ArrayWatch {
  readonly driver: FullDriver;
  /** Null while it is silent. */
  reading: Reading | null = null;
  /** Taken when that reading began. */
  serial = 0;
  lastHeardAt: number | null = null;
  #problem: Message | null = null;
  readonly #startedAt = Date.now();
  #pollMs = 0;
  /** As of the latest poll, since asking takes a pass over every session. */
  #holdMs: number | null = null;
  #timeOuts = 0;
  #lastPollFailed = false;
  #stopped = false;
  #rest = new AbortController();
  #room = new AbortController();
  #weighMs = 0;
  #cuedAt = 0;
  #hasNewTrap = false;
  #followsTrap = false;
  #waiting: (() => void)[] = [];
  #served: (() => void)[] = [];

  constructor(
    readonly system: SystemInfo,
    private readonly connection: Connection,
    private readonly hooks: WatchHooks,
  ) {
    this.driver = withEveryCapability(system.id, connection.array(system));
  }

  get health(): SystemHealth {
    const state = this.reading ? "connected" : this.#problem === null ? "connecting" : "silent";
    const endpoints = this.connection.endpoints();
    const identityChanged = this.#problem?.id === IDENTITY_CHANGED;
    const problem = this.#problem?.text ?? null;
    return { state, problem, identityChanged, lastHeardAt: this.lastHeardAt, endpoints };
  }

  get isSilent(): boolean {
    return this.#problem !== null;
  }

  get silentForMs(): number {
    return this.isSilent ? Date.now() - (this.lastHeardAt ?? this.#startedAt) : 0;
  }

  /** How long a healthy answer may take: a fraction of the hold, and more for a large array. */
  get patienceMs(): number {
    const share = (this.#holdMs ?? Infinity) / POLLS_PER_HOLD;
    return Math.min(Math.max(share, LEAST_PATIENCE_MS), MOST_PATIENCE_MS) + 3 * this.#pollMs;
  }

  /** Resolves with a reading that began after this call, or as soon as the system is silent. */
  refresh(): Promise<void> {
    if (this.isSilent || this.#stopped) return Promise.resolve();
    this.#rest.abort();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Any poll that begins after a trap answers it. */
  cue(): void {
    this.#hasNewTrap = true;
    if (Date.now() < this.#cuedAt) return;
    this.#cuedAt = Math.max(Date.now(), this.#cuedAt + CUE_SPACING_MS);
    setTimeout(() => void this.#followTrap(), this.#cuedAt - Date.now());
  }

  /** A trap has come, and the reading that will explain it has not. */
  get isCued(): boolean {
    return (this.#hasNewTrap || this.#followsTrap) && !this.isSilent;
  }

  async run(): Promise<void> {
    while (!this.#stopped) {
      [this.#rest, this.#room] = [new AbortController(), new AbortController()];
      await this.#poll();
      const { holdMs, commands } = this.#demand();
      const period = holdMs ? Math.min(ACTIVE_POLL_MS, holdMs / POLLS_PER_HOLD) : IDLE_POLL_MS;
      // A large array rests as long as it took to read, if four polls still fit in a hold.
      const rest = Math.max(
        period,
        Math.min(this.#pollMs, (holdMs ?? Infinity) / 4 - this.#pollMs),
      );
      // Each step asks for a reading, and polls with no gap would starve the steps of the others.
      const room = commands > 1 ? Math.min(this.#weighMs * ROOM_FOR_COMMANDS, period) : 0;
      if (room > 0) await pause(room, this.#room.signal);
      if (!this.#rest.signal.aborted) await pause(rest - room, this.#rest.signal);
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#room.abort();
    this.#rest.abort();
    this.#release(this.#served, this.#waiting);
  }

  /** A freeze raises traps of its own, and a long listing would only get in the way of its thaw. */
  async #followTrap() {
    await within(CUE_SPACING_MS, this.hooks.freezesEnded());
    if (!this.#hasNewTrap) return;
    this.#room.abort();
    await this.refresh();
  }

  #demand() {
    const demand = this.hooks.demand();
    this.#holdMs = demand.holdMs;
    return demand;
  }

  async #poll() {
    [this.#followsTrap, this.#hasNewTrap] = [this.#hasNewTrap, false];
    [this.#served, this.#waiting] = [this.#waiting, []];
    const { masters } = this.#demand();
    const [serial, began, patience] = [this.hooks.nextSerial(), Date.now(), this.patienceMs];
    // The driver may be moving to another HMC, or signing in for the first time.
    const spareHmcs = this.connection.endpoints().length - 1;
    const limit = patience * (1 + spareHmcs / 2 + (this.lastHeardAt ? 0 : 2));
    const cancel = deadline(limit, () => {
      if (!this.isSilent) this.#fallSilent(driverMessages.overdue(limit));
    });
    const wasHeard = this.reading !== null;
    let reading: Reading;
    try {
      // An array that is only slow must get through in the end.
      reading = await this.driver.read(masters, patience * 2 ** this.#timeOuts);
    } catch (error) {
      this.#lastPollFailed = true;
      if (!(error instanceof ArrayError)) this.hooks.log.error({ err: error }, "A poll failed.");
      else if (error.failure === "unknown") this.#timeOuts = Math.min(this.#timeOuts + 1, 4);
      const text = error instanceof Error ? error.message : String(error);
      this.#fallSilent({ id: error instanceof ArrayError ? error.id : "", text });
      return;
    } finally {
      cancel();
      this.#followsTrap = false;
    }
    if (this.#stopped) return;

    const cameBack = this.isSilent;
    // A poll that was merely overdue counts, or a slow array would fall silent at every one.
    // Time spent getting over a failure says nothing of how long a poll takes.
    if (!this.#lastPollFailed || this.#timeOuts > 0)
      this.#pollMs = Math.min(Date.now() - began, 30_000);
    [this.reading, this.serial, this.lastHeardAt] = [reading, serial, Date.now()];
    [this.#problem, this.#timeOuts, this.#lastPollFailed] = [null, 0, false];
    const weighedFrom = Date.now();
    this.hooks.onReading(reading);
    this.#weighMs = Date.now() - weighedFrom;
    if (!wasHeard || cameBack) {
      this.hooks.onHealth(cameBack ? driverMessages.backInContact(this.system.id) : null);
    }
    this.#release(this.#served);
  }

  #fallSilent(problem: Message) {
    const before = this.#problem;
    [this.reading, this.#problem] = [null, problem];
    if (!this.#stopped && before?.text !== problem.text) {
      this.hooks.onHealth(
        before === null || (problem.id === IDENTITY_CHANGED && before.id !== problem.id)
          ? driverMessages.lostContact(this.system.id, problem.text)
          : null,
      );
    }
    this.#release(this.#served, this.#waiting);
  }

  #release(...lists: (() => void)[][]) {
    for (const resolve of lists.flatMap((list) => list.splice(0))) resolve();
  }
}
