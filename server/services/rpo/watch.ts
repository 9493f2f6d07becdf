import type { Logger } from "pino";
import { systemOf } from "@/server/domain/ids";
import type { GroupAddress, GroupMetrics } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import { Alarm } from "@/server/domain/rpo/alarm";
import { sampleOf, type Gauges, type Measure } from "@/server/domain/rpo/history";
import { sampleTracks } from "@/server/domain/rpo/tracks";
import type { GlobalMirrorView, SessionView } from "@/server/domain/views";
import { ArrayError } from "@/server/drivers/contract";
import type { Engine } from "@/server/engine/engine";
import type { Session } from "@/server/engine/session";
import type { Database } from "@/server/store/database";
import { alertsOf, restoreAlarm } from "./alerts";
import { HistoryLog } from "./history-log";
import { groupsOf, keptOf } from "./role-pairs";

const SAMPLE_MS = 2_000;
const WRITE_MS = 30_000;

interface Watched {
  alarm: Alarm;
  view: GlobalMirrorView | null;
  /** The highest exposure seen since the last sample. */
  peak: number;
  /** The master's counts when it was last asked. */
  counts?: GroupMetrics;
}

/** With neither end heard, a view's exposure is only the age of the last news. */
function measured(session: Session, { globalMirror }: SessionView): GlobalMirrorView | null {
  const [groups, kept] = [groupsOf(session), keptOf(session)];
  const heard = kept
    ? (kept.source ?? kept.target) !== undefined
    : groups?.master !== undefined || groups?.journals.heard;
  return globalMirror && (heard ? globalMirror : { ...globalMirror, exposureSeconds: null });
}

/**
 * Follows every Global Mirror: raises its alerts, and keeps its history. Samples are taken by the
 * clock and not at each poll, so that they weigh the same and cost a poll nothing.
 */
export class RpoWatch {
  readonly history: HistoryLog;
  readonly #watched = new WeakMap<Session, Watched>();
  readonly #asking = new Map<string, Promise<GroupMetrics>>();
  #timers: NodeJS.Timeout[] = [];

  constructor(private readonly parts: { db: Database; engine: Engine; log: Logger }) {
    this.history = new HistoryLog(parts);
    parts.engine.observer.onView((session, view) => {
      if (this.#timers.length > 0) this.#see(session, view);
    });
  }

  async start(): Promise<void> {
    const { db, engine } = this.parts;
    for (const session of engine.sessions.all()) {
      this.#of(session).alarm = await restoreAlarm(db, session.id);
    }
    this.#timers = [
      setInterval(() => this.#sample(), SAMPLE_MS),
      setInterval(() => this.#write(), WRITE_MS),
    ];
  }

  stop(): Promise<void> {
    this.#timers.splice(0).forEach(clearInterval);
    return this.history.flush();
  }

  /** Callers share one question, so that no number of them queues up before a command. */
  async metrics(address: GroupAddress): Promise<GroupMetrics> {
    const { groups } = this.parts.engine.arrays.driver(systemOf(address.master));
    const key = [address.master, address.number].join();
    return remembered(this.#asking, key, () =>
      groups.metrics(address).finally(() => this.#asking.delete(key)),
    );
  }

  #of(session: Session): Watched {
    return remembered(this.#watched, session, () => ({ alarm: new Alarm(), view: null, peak: 0 }));
  }

  #see(session: Session, view: SessionView) {
    const watched = this.#of(session);
    watched.view = measured(session, view);
    watched.peak = Math.max(watched.peak, watched.view?.exposureSeconds ?? 0);
    // As with status, what a command passes through on purpose raises nothing.
    if (view.busyWith) return;
    for (const message of alertsOf(session, watched.alarm, watched.view)) {
      this.parts.engine.report(session, message);
    }
  }

  #record(session: Session, measure: Measure, gauges: Gauges) {
    const { view } = this.#of(session);
    if (view) this.history.add(session.id, view.rolePair, measure, gauges, Date.now());
  }

  #sample() {
    for (const session of this.parts.engine.sessions.all()) {
      const [watched, leg] = [this.#of(session), groupsOf(session)?.leg];
      const [exposure, peak] = [watched.view?.exposureSeconds ?? null, watched.peak];
      watched.peak = 0;
      if (exposure !== null) {
        this.#record(session, "rpo", { exposure: sampleOf(exposure, Math.max(exposure, peak)) });
      }
      if (!leg) continue;
      const { members, arrays } = session.situation();
      this.#record(session, "tracks", sampleTracks(members.batches(leg), arrays));
    }
  }

  #write() {
    void this.history.flush();
    void this.history.prune(Date.now());
    for (const session of this.parts.engine.sessions.all()) {
      this.#countGroups(session).catch((error: unknown) => {
        // An array that fails is reported by its poll.
        if (error instanceof ArrayError) return;
        this.parts.log.error({ err: error }, "Consistency groups could not be counted.");
      });
    }
  }

  async #countGroups(session: Session) {
    const [watched, master] = [this.#of(session), groupsOf(session)?.master];
    const before = watched.counts;
    watched.counts = undefined;
    if (!master || session.busy) return;
    const counts = (watched.counts = await this.metrics(master));
    // Counts that have gone down are those of a new master.
    if (!before || counts.formed < before.formed || counts.failed < before.failed) return;
    this.#record(session, "rpo", {
      formed: sampleOf(counts.formed - before.formed),
      failed: sampleOf(counts.failed - before.failed),
    });
  }
}
