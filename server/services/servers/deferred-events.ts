import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { z } from "zod";
import { parseJson } from "@/server/domain/json";
import type { NewEvent } from "@/server/services/events/event-log";
import { writePrivateFile } from "@/server/store/private-files";

export const deferredEvent = z.object({
  key: z.string(),
  at: z.number(),
  message: z.object({ id: z.string(), text: z.string() }),
  user: z.string().nullish(),
  address: z.string().nullish(),
  sessionId: z.string().optional(),
  sessionName: z.string().optional(),
});
export type DeferredEvent = z.output<typeof deferredEvent>;

const MOST_KEPT = 20_000;
const MAX_TEXT_LENGTH = 1_000;

/** A crash can leave half a line. */
const parseLine = (line: string) => deferredEvent.safeParse(parseJson(line)).data ?? [];

const lineOf = (event: DeferredEvent) => `\n${JSON.stringify(event)}`;

/** A standby's audit records, in a file until an active server has stored them. */
export class DeferredEvents {
  #events: DeferredEvent[];

  constructor(private readonly file: string) {
    this.#events = existsSync(file)
      ? readFileSync(file, "utf8").split("\n").flatMap(parseLine)
      : [];
  }

  get all(): readonly DeferredEvent[] {
    return this.#events;
  }

  add({ message, at = Date.now(), ...rest }: NewEvent): void {
    if (this.#events.length >= MOST_KEPT) throw new Error(`${this.file} is full.`);
    const text = message.text.slice(0, MAX_TEXT_LENGTH);
    const event = { ...rest, key: randomUUID(), at, message: { id: message.id, text } };
    this.#events.push(event);
    appendFileSync(this.file, lineOf(event), { mode: 0o600, flush: true });
  }

  remove(stored: readonly DeferredEvent[]): void {
    if (stored.length === 0) return;
    const gone = new Set(stored);
    this.#events = this.#events.filter((event) => !gone.has(event));
    writePrivateFile(this.file, this.#events.map(lineOf).join(""));
  }
}
