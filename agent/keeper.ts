import { Queue } from "@/server/drivers/waiting";
import { messageOf } from "./errors";
import type { Member } from "./member";

const RETRY_MS = 2_000;

/** Runs a member's work one task at a time, and ends any wait that the server leaves it in. */
export class Keeper {
  readonly #queue = new Queue();
  #timer: NodeJS.Timeout | undefined;
  /** On the monotonic clock: when the wait began, or a swap's latest step ended. */
  #waitingSince: number | undefined;

  constructor(
    readonly member: Member,
    private readonly cue: () => void,
    private readonly log: (line: string) => void,
  ) {}

  run<Result>(task: (member: Member) => Result | Promise<Result>): Promise<Result> {
    return this.#queue.run(async () => {
      try {
        return await task(this.member);
      } finally {
        this.#arm();
      }
    });
  }

  /** A step of a swap starts the time-out again, unless it is refused. */
  step(task: (member: Member) => Promise<void>): Promise<void> {
    return this.run(async (member) => {
      await task(member);
      if (member.isHeld) this.#waitingSince = undefined;
    });
  }

  /** Lets the host go on, and leaves no timer. */
  async stop(): Promise<void> {
    await this.run((member) => member.giveUp("timed-out"));
    clearTimeout(this.#timer);
  }

  /** Undefined if the member waits for nothing. */
  #msLeft() {
    const { isHeld, memory, config } = this.member;
    if (!config || (!isHeld && !memory.failedVolume)) return (this.#waitingSince = undefined);
    this.#waitingSince ??= performance.now();
    return this.#waitingSince + config.timeOutMs - performance.now();
  }

  #arm() {
    clearTimeout(this.#timer);
    const left = this.#msLeft();
    const wait = this.member.isStuck ? RETRY_MS : left;
    if (wait === undefined) return;
    this.#timer = setTimeout(
      () => {
        this.run(async (member) => {
          if (member.isStuck) await member.release();
          else if ((this.#msLeft() ?? 1) <= 0) await member.giveUp("timed-out");
          else return;
          this.cue();
        }).catch((error: unknown) => this.log(messageOf(error)));
      },
      Math.max(wait, 0),
    );
  }
}
