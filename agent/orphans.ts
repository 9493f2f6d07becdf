import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A hook outlives an agent that is killed, and could quiesce the host after the next has resumed it. */
export class Orphans {
  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  /** Returns what forgets it. */
  note(pid: number, limitMs: number): () => void {
    const file = join(this.folder, `${pid}-${Date.now() + limitMs}`);
    try {
      writeFileSync(file, "");
    } catch {
      // A full disk must not keep a host from resuming.
      return () => undefined;
    }
    return () => rmSync(file, { force: true });
  }

  /** Gives each the rest of its time. None is killed, since its ID may be another's by now. */
  async outwait(): Promise<void> {
    for (const name of readdirSync(this.folder)) {
      const [pid = 0, until = 0] = name.split("-").map(Number);
      while (pid > 0 && Date.now() < until && isRunning(pid)) await sleep(50);
      rmSync(join(this.folder, name), { force: true });
    }
  }
}

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
