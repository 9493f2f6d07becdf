import type { Logger } from "pino";
import type { HostInfo, HostReading, HostSettings, HostView } from "@/server/domain/hosts";
import type { VolumeId } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { swapMessages } from "@/server/domain/messages/swap";
import { hostName } from "@/server/domain/swap/readiness";
import { ArrayError } from "@/server/drivers/contract";
import type { HostDriver, HostDrivers } from "@/server/drivers/host-contract";
import { pause, Queue } from "@/server/drivers/waiting";

export interface HostHooks {
  onReading(): void;
  /** It has answered for the first time, fallen silent, come back, or has other volumes. */
  onChange(message: Message | null): void;
  log: Logger;
}

const POLL_MS = 2_000;
const PATIENCE_MS = 5_000;

/** Polls one host for as long as it is registered. */
export class HostWatch implements HostView {
  readonly id: string;
  readonly address: string;
  readonly driver: HostDriver;
  info: HostInfo | null = null;
  devices: ReadonlySet<VolumeId> = new Set();
  reading: HostReading | null = null;
  problem: string | null = null;
  lastHeardAt: number | null = null;
  readonly #polls = new Queue();
  readonly #stop = new AbortController();
  #next: Promise<void> | undefined;

  constructor(
    settings: HostSettings,
    drivers: HostDrivers,
    private readonly hooks: HostHooks,
  ) {
    [this.id, this.address] = [settings.id, `${settings.host}:${settings.port}`];
    this.driver = drivers.connect(settings, () => void this.refresh());
  }

  /** Resolves with a reading that began after this call, or once the host is found silent. */
  refresh(): Promise<void> {
    return (this.#next ??= this.#polls.run(() => {
      this.#next = undefined;
      return this.#poll();
    }));
  }

  async run(): Promise<void> {
    while (!this.#stop.signal.aborted) {
      await this.refresh();
      await pause(POLL_MS, this.#stop.signal);
    }
  }

  stop(): void {
    this.#stop.abort();
    this.driver.close();
  }

  async #poll() {
    const before = { reading: this.reading, problem: this.problem };
    try {
      this.#stop.signal.throwIfAborted();
      const reading = await this.driver.read(PATIENCE_MS);
      if (!before.reading) this.info = await this.driver.hello();
      if (reading.devicesRevision !== before.reading?.devicesRevision) {
        this.devices = new Set(await this.driver.devices());
      }
      [this.reading, this.problem, this.lastHeardAt] = [reading, null, Date.now()];
    } catch (error) {
      const isExpected = error instanceof ArrayError || this.#stop.signal.aborted;
      if (!isExpected) this.hooks.log.error({ err: error }, "A host's poll failed.");
      [this.reading, this.problem] = [null, error instanceof Error ? error.message : String(error)];
    }
    if (this.#stop.signal.aborted) return;
    if (
      this.problem !== before.problem ||
      this.reading?.devicesRevision !== before.reading?.devicesRevision
    ) {
      this.hooks.onChange(this.#news(before.problem));
    }
    this.hooks.onReading();
  }

  #news(problemBefore: string | null): Message | null {
    if (this.problem === null)
      return problemBefore === null ? null : swapMessages.hostBack(hostName(this));
    return problemBefore === null ? swapMessages.hostLost(hostName(this), this.problem) : null;
  }
}
