import { basename } from "node:path";
import { DAY } from "@/server/domain/durations";
import { backupMessages } from "@/server/domain/messages/backups";
import { Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { refusalFor } from "@/server/services/operations/faults";
import { writeBackup } from "@/server/store/backup/write";
import { dataFiles } from "@/server/store/data-folder";
import { readSetting } from "@/server/store/settings";
import { Shelf } from "@/server/store/shelf";

/** The row of the settings table that says how many daily backups are kept. With 0, none is made. */
export const DAILY_KEPT = "dailyBackupsKept";
const USUALLY_KEPT = 14;
const CHECK_MS = 10 * 60_000;
/** Less half a check, so that the time of day does not creep. */
const DAILY_MS = DAY - CHECK_MS / 2;

interface Parts extends Pick<Services, "db" | "secrets" | "events" | "changes" | "log"> {
  data: string;
  /** Of the database. */
  location: string;
}

export const dailyKept = ({ db }: Pick<Services, "db">) =>
  readSetting(db, DAILY_KEPT, USUALLY_KEPT);

/** Makes backups, one at a time: when asked, and each day. */
export class BackupKeeper {
  readonly shelf: Shelf;
  /** Why the last daily backup failed, if it did. */
  failure: string | null = null;
  readonly #turns = new Queue();
  readonly #stop = new AbortController();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly parts: Parts) {
    this.shelf = new Shelf(dataFiles(parts.data).backups);
  }

  start(): void {
    this.#timer = setInterval(() => void this.makeIfDue(), CHECK_MS);
  }

  /** Abandons a backup that is under way. */
  stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stop.abort();
    return this.#turns.drained();
  }

  make() {
    return this.#turns.run(() => this.#write("manual"));
  }

  /** Older ones go only once the new one is whole. A failure is an event, once for each cause. */
  makeIfDue(): Promise<void> {
    const { events, log, changes } = this.parts;
    return this.#turns.run(async () => {
      try {
        const [kept, [newest]] = [await dailyKept(this.parts), await this.shelf.list("daily")];
        if (kept > 0 && (!newest || Math.abs(Date.now() - newest.madeAt) >= DAILY_MS)) {
          const { path } = await this.#write("daily");
          await this.shelf.keepNewest("daily", kept);
          await events.record({ message: backupMessages.made(path) });
        }
        this.failure = null;
      } catch (error) {
        if (this.#stop.signal.aborted) return;
        log.error({ err: error }, "The daily backup failed.");
        const message = backupMessages.dailyFailed(refusalFor(error).message);
        if (this.failure !== message.text) await events.record({ message });
        this.failure = message.text;
      }
      changes.publish("settings");
    });
  }

  async #write(kind: "manual" | "daily") {
    const { secrets, data, location } = this.parts;
    await this.shelf.sweep();
    const path = this.shelf.place(kind, "backup");
    await writeBackup({ location, secrets, data }, path, this.#stop.signal);
    return { name: basename(path), path };
  }
}
