import type { Logger } from "pino";
import { severityOf, type Message } from "@/server/domain/messages/message";
import { Queue } from "@/server/drivers/waiting";
import type { Database } from "@/server/store/database";
import { appendEvent } from "@/server/store/event-chain";
import { isOutage } from "@/server/store/faults";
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
const MOST_WAITING = 10_000;

const shortened = (text: string) =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH - 1)}…` : text;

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

  async #storeWaiting() {
    for (const event of [...this.#waiting]) {
      try {
        if (this.deferral?.isNeeded()) this.deferral.add(event);
        else await this.#store(event);
      } catch (error) {
        if (isOutage(error) && !this.deferral?.isNeeded()) {
          this.failure = error;
          for (const one of this.#waiting) this.#log(one, error);
          return;
        }
        this.#log(event, error);
      }
      this.#waiting.shift();
      this.failure = undefined;
    }
  }

  #log(event: DatedEvent, error: unknown) {
    if (this.#logged.has(event)) return;
    this.#logged.add(event);
    this.parts.log.error({ err: error, event }, "An event could not be stored.");
  }

  async #store({ message, at, user, address, sessionId, sessionName }: DatedEvent) {
    const { db, changes, log } = this.parts;
    const { id } = await appendEvent(db, {
      at: new Date(at),
      severity: severityOf(message),
      messageId: message.id,
      text: shortened(message.text),
      user,
      address,
      sessionId,
      sessionName,
    });
    changes.publish("events");
    if (id % PRUNE_EVERY !== 0) return;
    await db.event
      .deleteMany({ where: { id: { lte: id - this.eventsKept } } })
      .catch((error: unknown) => log.error({ err: error }, "Old events could not be removed."));
  }
}
