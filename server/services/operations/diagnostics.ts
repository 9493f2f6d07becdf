import { join } from "node:path";
import { operationsMessages } from "@/server/domain/messages/operations";
import type { SessionView } from "@/server/domain/views";
import type { Exchange, Traffic } from "@/server/drivers/traffic";
import { pause, Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { dataFiles } from "@/server/store/data-folder";
import { LogFile } from "@/server/store/log-file";
import { writeCompressed } from "@/server/store/private-files";
import { Shelf } from "@/server/store/shelf";

/** Long enough for the freeze and its thaw to be over, and so in the file. */
const AFTERMATH_MS = 5_000;
const SUSPENSIONS_KEPT = 20;
const TRACE = "trace.log";

interface Parts extends Pick<Services, "engine" | "events" | "changes" | "log"> {
  data: string;
  traffic: Traffic;
}

export function* jsonLines(rows: Iterable<unknown>) {
  for (const row of rows) yield `${JSON.stringify(row)}\n`;
}

const isUnexpectedStop = (view: SessionView, before: SessionView | undefined) =>
  view.state.startsWith("Suspend") &&
  view.busyWith === null &&
  (before?.state === "Prepared" || before?.state === "Preparing");

/** Keeps array traffic: all of it while tracing is on, and otherwise that around a suspension. */
export class Diagnostics {
  readonly shelf: Shelf;
  readonly traffic: Traffic;
  readonly logFolder: string;
  /** For whatever writes to the shelf. */
  readonly turns = new Queue();
  tracingUntil: number | null = null;
  readonly #trace: LogFile;
  readonly #stop = new AbortController();
  #traceTimer: NodeJS.Timeout | undefined;
  /** The sessions of a capture that is waiting. Those that stop together share a file. */
  #suspended: string[] | undefined;
  #captured = Promise.resolve();

  constructor(private readonly parts: Parts) {
    const files = dataFiles(parts.data);
    this.shelf = new Shelf(files.diagnostics);
    this.traffic = parts.traffic;
    this.logFolder = files.logs;
    this.#trace = new LogFile(files.logs, TRACE);
    parts.engine.observer.onView((session, view, before) => {
      if (isUnexpectedStop(view, before)) this.#noteSuspension(session.name);
    });
  }

  get traceFile(): string {
    return join(this.logFolder, TRACE);
  }

  /** With 0 it stops. */
  traceFor(minutes: number): void {
    clearTimeout(this.#traceTimer);
    const ms = minutes * 60_000;
    const write = (exchange: Exchange) => this.#trace.write(`${JSON.stringify(exchange)}\n`);
    this.traffic.tracer = ms > 0 ? write : undefined;
    this.tracingUntil = ms > 0 ? Date.now() + ms : null;
    if (ms > 0) this.#traceTimer = setTimeout(() => this.traceFor(0), ms);
    this.parts.changes.publish("settings");
  }

  /** Saves a capture that is waiting. */
  async stop(): Promise<void> {
    this.#stop.abort();
    this.traceFor(0);
    await Promise.all([this.#captured, this.#trace.close()]);
  }

  #noteSuspension(session: string) {
    if (this.#suspended) {
      this.#suspended.push(session);
      return;
    }
    this.#captured = this.#capture((this.#suspended = [session])).catch((error: unknown) => {
      this.parts.log.error({ err: error }, "The traffic around a suspension could not be saved.");
    });
  }

  async #capture(sessions: string[]) {
    // Taken now, since a busy ring may have lost the cause by the time the file is written.
    const leadUp = this.traffic.recent();
    await pause(AFTERMATH_MS, this.#stop.signal);
    this.#suspended = undefined;
    const exchanges = new Set([...leadUp, ...this.traffic.recent()]);
    const file = this.shelf.place("suspension", "jsonl");
    await this.turns.run(async () => {
      await writeCompressed(file, jsonLines(exchanges));
      await this.shelf.keepNewest("suspension", SUSPENSIONS_KEPT);
    });
    this.parts.changes.publish("settings");
    await this.parts.events.record({ message: operationsMessages.trafficSaved(sessions, file) });
  }
}
