import type { Logger } from "pino";
import { severityOf, type Message } from "@/server/domain/messages/message";
import { Queue } from "@/server/drivers/waiting";
import type { Database } from "@/server/store/database";
import { appendEvents } from "@/server/store/event-chain";
import { isOutage } from "@/server/store/faults";
import { giveWay } from "@/server/services/in-slices";
import type { Changes } from "./changes";

export interface NewEvent {
  message: Message;
  user?: string | null;
  address?: string | null;
  sessionId?: string;
  sessionName?: string;
  /** When it happened, if that was not just now. */
  at?: number;
}

export type DatedEvent = NewEvent & { at: number };

const DEFAULT_EVENTS_KEPT = 200_000;
const MAX_TEXT_LENGTH = 4_000;
const PRUNE_EVERY = 100;
/** As many as fit in one statement, which takes a few milliseconds. */
const STORED_AT_ONCE = 50;
const MOST_WAITING = 10_000;

const shortened = (text: string) =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH - 1)}…` : text;

const fieldsOf = ({ message, at, user, address, sessionId, sessionName }: DatedEvent) => ({
  at: new Date(at),
  severity: severityOf(message),
  messageId: message.id,
  text: shortened(message.text),
  user,
  address,
  sessionId,
  sessionName,
});

export class EventLog {
  /** Keeps events for later, while this server may not write. */
  deferral?: { isNeeded(): boolean; add(event: NewEvent): void };
  /** Why events are waiting, until one is stored. */
  failure: unknown;
  readonly #waiting: DatedEvent[] = [];
  readonly #logged = new WeakSet<DatedEvent>();
  readonly #writes = new Queue();
  #next: Promise<void> | undefined;

  constructor(
    private readonly parts: { db: Database; changes: Changes; log: Logger },
    readonly eventsKept = DEFAULT_EVENTS_KEPT,
  ) {}

  /** Those that are not stored yet, oldest first. */
  get waiting(): readonly DatedEvent[] {
    return this.#waiting;
  }

  /**
   * Stores events in the order given. It never fails: what it records has already happened. An
   * event that cannot be stored goes to the server's log and, in an outage, waits in memory.
   */
  record(event: NewEvent): Promise<void> {
    const dated = { ...event, at: event.at ?? Date.now() };
    if (this.failure && this.#waiting.length >= MOST_WAITING) this.#log(dated, this.failure);
    else this.#waiting.push(dated);
    return this.flushed();
  }

  /** Resolves once everything recorded so far is stored, or has been tried again in vain. */
  flushed(): Promise<void> {
    return (this.#next ??= this.#writes.run(() => {
      this.#next = undefined;
      return this.#storeWaiting();
    }));
  }

  /** A lost link can raise thousands of events, and its freeze needs the event loop. */
  async #storeWaiting() {
    for (let left = this.#waiting.length; left > 0; left -= STORED_AT_ONCE) {
      const batch = this.#waiting.slice(0, Math.min(left, STORED_AT_ONCE));
      if (!(await this.#settle(batch))) return;
      if (left > STORED_AT_ONCE) await giveWay();
    }
  }

  /** Takes `batch` off the front of those that wait, unless the database is out. */
  async #settle(batch: DatedEvent[]): Promise<boolean> {
    try {
      if (!this.deferral?.isNeeded()) await this.#store(batch);
      else if (batch.length > 1) return await this.#settleEach(batch);
      else for (const event of batch) this.deferral.add(event);
    } catch (error) {
      if (isOutage(error) && !this.deferral?.isNeeded()) {
        this.failure = error;
        for (const one of this.#waiting) this.#log(one, error);
        return false;
      }
      if (batch.length > 1) return this.#settleEach(batch);
      for (const event of batch) this.#log(event, error);
    }
    this.#waiting.splice(0, batch.length);
    this.failure = undefined;
    return true;
  }

  /** One event that cannot be stored must not cost the others their place. */
  async #settleEach(batch: DatedEvent[]) {
    for (const event of batch) if (!(await this.#settle([event]))) return false;
    return true;
  }

  #log(event: DatedEvent, error: unknown) {
    if (this.#logged.has(event)) return;
    this.#logged.add(event);
    this.parts.log.error({ err: error, event }, "An event could not be stored.");
  }

  async #store(batch: DatedEvent[]) {
    const { db, changes, log } = this.parts;
    const id = await appendEvents(db, batch.map(fieldsOf));
    changes.publish("events");
    if (id % PRUNE_EVERY >= batch.length) return;
    await db.event
      .deleteMany({ where: { id: { lte: id - this.eventsKept } } })
      .catch((error: unknown) => log.error({ err: error }, "Old events could not be removed."));
  }
}
