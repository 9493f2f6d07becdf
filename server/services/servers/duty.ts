import { standbyMessages } from "@/server/domain/messages/standby";

export interface Task {
  start(): unknown;
  stop(): unknown;
}

/** Whether this server is the active one, and the background work that only the active one does. */
export class Duty {
  readonly #tasks: Task[] = [];

  constructor(public isActive: boolean) {}

  /** Starts `task` now or at a takeover, and stops it on standing down. Gives what ends it for good. */
  async whileActive(task: Task): Promise<() => unknown> {
    this.#tasks.push(task);
    if (this.isActive) await task.start();
    return () => this.isActive && task.stop();
  }

  requireActive(): void {
    if (!this.isActive) throw standbyMessages.readOnly();
  }

  /** Gives the errors of the tasks that did not follow. */
  async become(isActive: boolean): Promise<unknown[]> {
    if (this.isActive === isActive) return [];
    this.isActive = isActive;
    const results = await Promise.allSettled(
      this.#tasks.map(async (task) => await (isActive ? task.start() : task.stop())),
    );
    return results.flatMap((result) =>
      result.status === "rejected" ? [result.reason as unknown] : [],
    );
  }
}
