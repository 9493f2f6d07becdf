import type { Logger } from "pino";
import { severityOf, type Message } from "@/server/domain/messages/message";
import type { Database } from "@/server/store/database";
import { appendEvent } from "@/server/store/event-chain";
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

export const DEFAULT_EVENTS_KEPT = 200_000;
const MAX_TEXT_LENGTH = 4_000;
const PRUNE_EVERY = 100;

const shortened = (text: string) =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH - 1)}…` : text;

export class EventLog {
  /** Keeps events for later, while this server may not write. */
  deferral?: { isNeeded(): boolean; add(event: NewEvent): void };
  #lastWrite = Promise.resolve();

  constructor(
    private readonly parts: { db: Database; changes: Changes; log: Logger },
    readonly eventsKept = DEFAULT_EVENTS_KEPT,
  ) {}

  /**
   * Stores events in the order given. It never fails: what it records has already happened, so an
   * event that cannot be stored goes to the server's log instead.
   */
  record(event: NewEvent): Promise<void> {
    const at = new Date(event.at ?? Date.now());
    this.#lastWrite = this.#lastWrite
      .then(() => (this.deferral?.isNeeded() ? this.deferral.add(event) : this.#store(event, at)))
      .catch((error: unknown) => {
        this.parts.log.error({ err: error, event }, "An event could not be stored.");
      });
    return this.#lastWrite;
  }

  /** Resolves once everything recorded so far is stored. */
  flushed(): Promise<void> {
    return this.#lastWrite;
  }

  async #store({ message, user, address, sessionId, sessionName }: NewEvent, at: Date) {
    const { db, changes } = this.parts;
    const { id } = await appendEvent(db, {
      at,
      severity: severityOf(message),
      messageId: message.id,
      text: shortened(message.text),
      user,
      address,
      sessionId,
      sessionName,
    });
    changes.publish("events");
    if (id % PRUNE_EVERY === 0) {
      await db.event.deleteMany({ where: { id: { lte: id - this.eventsKept } } });
    }
  }
}
