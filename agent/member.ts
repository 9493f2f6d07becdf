/** The host's part in one session. Its caller runs one method at a time; `report` may come at any. */
import type { MemberState, SwapConfig, SwapState } from "@/server/domain/hosts";
import { messageOf, Refused } from "./errors";
import type { HookName, Hooks } from "./hooks";
import type { Memory, Store } from "./store";

const ENDED_SWAPS_KEPT = 20;
const ON_TARGET = "It is on the target volumes already.";

const STANDINGS: Record<Memory["stage"], MemberState["standing"]> = {
  running: "ready",
  waiting: "ready",
  quiescing: "ready",
  quiesced: "quiesced",
  swapping: "quiesced",
  swapped: "swapped",
};

export interface Surroundings {
  name: string;
  hooks: Hooks;
  store: Store;
  log(line: string): void;
}

export class Member {
  config: SwapConfig | null = null;
  #json = "";
  #targets = new Set<string | null>();
  #hasTriedFreeze = false;
  /** Until its hooks have judged a configuration, it is not reported as loaded. */
  #isLoading = false;

  constructor(
    readonly memory: Memory,
    config: SwapConfig | null,
    private readonly host: Surroundings,
  ) {
    this.#take(config);
  }

  get isHeld() {
    return this.memory.swap?.phase === "held";
  }

  /** A swap has ended, but a hook has yet to let the host go on. */
  get isStuck() {
    return !this.isHeld && this.memory.stage !== "running";
  }

  get #on(): MemberState["on"] {
    const { stage, swappedTo } = this.memory;
    return stage === "swapped" || this.#targets.has(swappedTo) ? "target" : "source";
  }

  get #standing(): MemberState["standing"] {
    const { isPartitioned, failure, stage } = this.memory;
    if (isPartitioned) return "partitioned";
    return failure ? "failed" : STANDINGS[stage];
  }

  report() {
    if (!this.config || this.#isLoading) return [];
    const { id, failure, swap, failedVolume, frozeAt } = this.memory;
    const member = {
      name: this.host.name,
      standing: this.#standing,
      reason: failure,
      on: this.#on,
    };
    const latest = swap && { id: swap.id, phase: swap.phase, pausedMs: swap.pausedMs };
    const { revision } = this.config;
    return [{ id, revision, members: [member], swap: latest, failedVolume, frozeAt }];
  }

  async load(config: SwapConfig) {
    if (this.isHeld) throw new Refused("A swap of this configuration is under way.");
    if (config.freeze && !this.host.hooks.has("freeze")) {
      throw new Refused("This host cannot freeze a mirror: it has no freeze hook.");
    }
    await this.#needRunning();
    const { failedVolume } = this.memory;
    if (!config.awaitsSwap || !config.pairs.some(({ source }) => source === failedVolume)) {
      await this.giveUp("backed-out");
    }
    const isSame = config.revision === this.config?.revision;
    this.#commit({ isLoaded: false, ...(!isSame && { swap: null, frozeAt: null }) });
    this.host.store.saveConfig(config.id, JSON.stringify(config));
    this.#take(config);
    this.#isLoading = true;
    await this.validate().finally(() => (this.#isLoading = false));
  }

  async unload() {
    if (!this.config) return;
    await this.giveUp("backed-out");
    await this.#needRunning();
    if (this.host.hooks.has("unload")) await this.#attempt("unload");
    this.host.store.removeConfig(this.memory.id);
    this.#take(null);
    this.#note({ isLoaded: false, swap: null, frozeAt: null });
  }

  async validate() {
    this.#needConfig();
    if (this.memory.isPartitioned || this.memory.stage !== "running" || this.isHeld) return;
    if (this.memory.swap?.phase === "done") {
      this.#note({ failure: ON_TARGET });
      return;
    }
    if (!this.memory.isLoaded) {
      const failure = await this.#attempt("load");
      if (failure) {
        this.#note({ failure });
        return;
      }
    }
    const failure = await this.#attempt("validate");
    // The hook has seen the host on the sources, wherever the agent last put it.
    this.#note({ isLoaded: true, failure, ...(!failure && { swappedTo: null }) });
  }

  async quiesce(id: string) {
    const { memory } = this;
    this.#needConfig();
    if (memory.endedSwaps.includes(id)) throw new Refused("That swap has ended.");
    if (!this.isHeld) {
      await this.#needRunning();
      this.#commit({ swap: { id, phase: "held", pausedMs: null, beganAt: Date.now() } });
    } else if (memory.swap?.id !== id) throw new Refused("Another swap is under way.");
    if (memory.isPartitioned || !["running", "quiescing"].includes(memory.stage)) return;
    if (this.#on === "target") {
      this.#note({ failure: ON_TARGET });
      return;
    }
    if (!memory.isLoaded) {
      this.#note({ failure: memory.failure ?? "It has not loaded." });
      return;
    }
    await this.#step("quiescing", "quiesced", "quiesce");
  }

  async swap(id: string) {
    this.#needHeld(id);
    const { isPartitioned, stage, failure } = this.memory;
    if (isPartitioned || stage === "swapped") return;
    if (stage === "quiesced" || stage === "swapping") {
      await this.#step("swapping", "swapped", "swap", "target");
    } else this.#note({ failure: failure ?? "It is not quiesced." });
  }

  async resume(id: string, on: MemberState["on"]) {
    const { swap, stage, isPartitioned } = this.memory;
    const phase = swap?.id === id ? swap.phase : undefined;
    if (on === "source") {
      if (phase === "done") throw new Refused("That swap is done, and cannot be backed out.");
      if (phase === "held") await this.giveUp("backed-out");
      // Its quiesce may still be on the way.
      else this.#note({ endedSwaps: this.#endedWith(id) });
    } else if (phase !== "done") {
      this.#needHeld(id);
      if (!isPartitioned && stage !== "swapped") {
        throw new Refused(`${this.host.name} has not swapped.`);
      }
      // From here on, a restart too resumes on the targets.
      const swappedTo = isPartitioned ? null : (this.config?.pairs[0]?.target ?? null);
      this.#commit({ ...this.#ending("done"), swappedTo, failedVolume: null });
      await this.release();
    }
  }

  async partition(names: string[]) {
    this.#needConfig();
    const stranger = names.find((name) => name !== this.host.name);
    if (stranger !== undefined) throw new Refused(`There is no member ${stranger}.`);
    if (names.length === 0 || this.memory.isPartitioned) return;
    if (!this.host.hooks.has("partition")) {
      throw new Refused(`${this.host.name} cannot be partitioned: it has no partition hook.`);
    }
    const failure = await this.#attempt("partition");
    if (failure) throw new Refused(`${this.host.name} could not be partitioned. ${failure}`);
    this.#note({ isPartitioned: true, stage: "running", failedVolume: null });
  }

  async rejoin() {
    if (this.isHeld) throw new Refused("A swap is under way. Try again when it has ended.");
    this.#commit({ isPartitioned: false, isLoaded: false, swap: null, failure: null });
    if (this.config) await this.validate();
  }

  /** Ends a swap that is held, and the wait of a write that failed. The host stays on the sources. */
  async giveUp(phase: "backed-out" | "timed-out") {
    const isWaiting = this.memory.failedVolume !== null && this.memory.stage === "running";
    if (this.isHeld) this.#note(this.#ending(phase));
    if (isWaiting) this.#note({ stage: "waiting" });
    await this.release();
  }

  /** A host that may be on the wrong volumes is never resumed, so this can leave it stuck. */
  async release() {
    if (!this.isStuck) return;
    const { stage, swap } = this.memory;
    const side = swap?.phase === "done" ? "target" : "source";
    if (side === "source" && (stage === "swapping" || stage === "swapped")) {
      const failure = await this.#attempt("swap", "source");
      if (failure) {
        this.#note({ failure });
        return;
      }
      this.#note({ stage: "quiesced" });
    }
    const failure = await this.#attempt("resume", side);
    if (failure) {
      this.#note({ failure });
      return;
    }
    this.#note({
      stage: "running",
      failedVolume: null,
      ...(swap && stage !== "waiting" && { swap: { ...swap, pausedMs: msSince(swap.beganAt) } }),
      ...(side === "target" && { failure: null }),
    });
  }

  /** Says whether the write should wait for a swap. */
  noteFailed(volume: string): boolean {
    if (!this.config?.awaitsSwap || !this.#isWritingTo(volume)) return false;
    if (!this.memory.failedVolume) this.#note({ failedVolume: volume });
    return true;
  }

  /** Says whether the mirror has been frozen. */
  async noteStopped(volume: string): Promise<boolean> {
    const policy = this.config?.freeze;
    if (!policy || this.isHeld || !this.#isWritingTo(volume)) return false;
    if (!this.#hasTriedFreeze && !this.memory.frozeAt) {
      // A second try would be too late to vouch for.
      this.#hasTriedFreeze = true;
      if (!(await this.#attempt("freeze", policy))) this.#note({ frozeAt: Date.now() });
    }
    return this.memory.frozeAt !== null;
  }

  /** What the check hook prints. */
  async check(): Promise<string[]> {
    const isWatched = this.config?.awaitsSwap || this.config?.freeze;
    if (!isWatched || this.memory.isPartitioned || this.#on === "target") return [];
    const { failure, lines } = await this.#run("check");
    if (failure) throw new Error(failure);
    return lines;
  }

  #isWritingTo(volume: string) {
    if (this.memory.isPartitioned || this.#on === "target") return false;
    return this.config?.pairs.some(({ source }) => source === volume) ?? false;
  }

  #take(config: SwapConfig | null) {
    if (config?.revision !== this.config?.revision) this.#hasTriedFreeze = false;
    [this.config, this.#json] = [config, JSON.stringify(config)];
    this.#targets = new Set(config?.pairs.map(({ target }) => target));
  }

  #needConfig() {
    if (!this.config) throw new Refused("That configuration is not loaded.");
  }

  #needHeld(id: string) {
    this.#needConfig();
    if (this.memory.swap?.id !== id || !this.isHeld) throw new Refused("That swap is not held.");
  }

  async #needRunning() {
    await this.release();
    if (this.isStuck) throw new Refused(`The host has yet to resume. ${this.memory.failure ?? ""}`);
  }

  #endedWith(id: string) {
    return [...new Set([...this.memory.endedSwaps, id])].slice(-ENDED_SWAPS_KEPT);
  }

  #ending(phase: SwapState["phase"]): Partial<Memory> {
    const { swap } = this.memory;
    if (!swap) return {};
    const ended = { ...swap, phase, pausedMs: msSince(swap.beganAt) };
    return { swap: ended, endedSwaps: this.#endedWith(swap.id) };
  }

  async #step(during: Memory["stage"], after: Memory["stage"], hook: HookName, side?: string) {
    this.#commit({ stage: during });
    const failure = await this.#attempt(hook, side);
    this.#note({ failure, stage: failure ? during : after });
  }

  #run(hook: HookName, argument?: string) {
    const env = {
      LOCKSTEP_CONFIG: this.memory.id,
      LOCKSTEP_SESSION: this.config?.name,
      LOCKSTEP_FAILED_VOLUME: this.memory.failedVolume ?? undefined,
    };
    return this.host.hooks.run(hook, { argument, input: this.#json, env });
  }

  /** Gives the reason if the hook fails. */
  async #attempt(hook: HookName, argument?: string) {
    const { failure } = await this.#run(hook, argument);
    const call = [hook, argument].filter(Boolean).join(" ");
    this.host.log(`${this.config?.name ?? ""}: ${call}: ${failure ?? "done"}`);
    return failure;
  }

  /** For a change that must be on disk before it is acted on. */
  #commit(change: Partial<Memory>) {
    try {
      this.host.store.saveMemory({ ...this.memory, ...change });
    } catch (error) {
      throw new Refused(`The agent cannot save its state: ${messageOf(error)}`);
    }
    Object.assign(this.memory, change);
  }

  /** For a change that stands even if the disk is full. */
  #note(change: Partial<Memory>) {
    Object.assign(this.memory, change);
    try {
      this.#commit({});
    } catch (error) {
      this.host.log(messageOf(error));
    }
  }
}

const msSince = (time: number) => Math.max(Date.now() - time, 0);
