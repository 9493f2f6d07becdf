/** What two paired servers tell each other. It is all that joins them once their databases part. */
import { randomUUID } from "node:crypto";
import { z } from "zod";
import { parseJson } from "@/server/domain/json";
import { standbyMessages } from "@/server/domain/messages/standby";
import type { ServerRecord } from "@/server/domain/servers";
import type { Services } from "@/server/services/context";
import { callServer } from "./call-server";
import { deferredEvent, type DeferredEvents } from "./deferred-events";

const report = z.object({
  from: z.string(),
  /** Null from a standby. */
  term: z.object({ timeline: z.number(), epoch: z.number() }).nullable(),
  /** Its database does not show a lease that is in force. */
  isBehind: z.boolean(),
  systems: z.object({ connected: z.number(), silent: z.array(z.string()) }),
});
export type Report = z.output<typeof report>;

export function systemsHeardBy({ arrays }: Services["engine"]): Report["systems"] {
  const silent = arrays.systems.filter((system) => !arrays.reading(system));
  return { connected: arrays.systems.length - silent.length, silent };
}

const note = z.object({
  report,
  /** A reply repeats its request's. */
  nonce: z.string(),
  events: z.array(deferredEvent),
});

export const envelope = z.object({ sealed: z.string() });

const EVENTS_AT_ONCE = 20;

interface Hooks {
  partner(): ServerRecord | undefined;
  ownReport(): Report;
  onReport(report: Report): void;
}

export class PartnerLink {
  heard: { report: Report; at: number } | undefined;
  /** Why the last call failed, if it did. */
  problem: string | null = null;
  /** A batch is sent again if its reply is lost. */
  #lastBatch = new Set<string>();

  constructor(
    private readonly services: Pick<Services, "secrets" | "events" | "duty">,
    private readonly deferred: DeferredEvents,
    private readonly hooks: Hooks,
  ) {}

  /** Gives what the partner answered. It never fails: see `problem`. */
  async call(): Promise<Report | undefined> {
    const partner = this.hooks.partner();
    if (!partner) return undefined;
    const [nonce, events] = [randomUUID(), this.deferred.all.slice(0, EVENTS_AT_ONCE)];
    try {
      const request = this.#seal({ report: this.hooks.ownReport(), nonce, events });
      const reply = this.#open(await callServer(partner, "exchange", request, envelope));
      if (reply.nonce !== nonce) throw standbyMessages.notFromPartner();
      this.#hear(reply.report);
      if (reply.report.term) this.deferred.remove(events);
      this.problem = null;
      return reply.report;
    } catch (error) {
      this.problem = (error as Error).message;
      return undefined;
    }
  }

  async answer(request: z.output<typeof envelope>) {
    const { report, nonce, events } = this.#open(request);
    this.#hear(report);
    // Only a server that stores the events may say that it is active.
    const own = this.hooks.ownReport();
    if (!this.services.duty.isActive) own.term = null;
    if (own.term && events.length > 0) {
      const fresh = events.filter(({ key }) => !this.#lastBatch.has(key));
      this.#lastBatch = new Set(events.map(({ key }) => key));
      await Promise.all(fresh.map((event) => this.services.events.record(event)));
    }
    return this.#seal({ report: own, nonce, events: [] });
  }

  #hear(report: Report) {
    this.heard = { report, at: Date.now() };
    this.hooks.onReport(report);
  }

  #seal(content: z.output<typeof note>) {
    return { sealed: this.services.secrets.seal(JSON.stringify(content)) };
  }

  #open({ sealed }: z.output<typeof envelope>) {
    const opened = note.safeParse(parseJson(this.services.secrets.unseal(sealed) ?? "")).data;
    if (opened && opened.report.from === this.hooks.partner()?.id) return opened;
    throw standbyMessages.notFromPartner();
  }
}
