/** What the engine asks of a host. Calls fail with an ArrayError, as those to arrays do. */
import type { HostInfo, HostReading, HostSettings, SwapConfig } from "@/server/domain/hosts";
import type { VolumeId } from "@/server/domain/ids";

export interface SwapAddress {
  config: string;
  swap: string;
}

/**
 * Each call acts on every member that is not partitioned, and does no harm if it is repeated. A
 * member that cannot follow fails no call: the next reading shows it.
 */
export interface HostDriver {
  hello(): Promise<HostInfo>;
  read(patienceMs: number): Promise<HostReading>;
  devices(): Promise<VolumeId[]>;
  /** Replaces any of the same ID, and validates it. Refused while a swap of that one is held. */
  load(config: SwapConfig): Promise<void>;
  /** Members stay on the volumes that they are on. A write that awaits a swap fails. */
  unload(config: string): Promise<void>;
  validate(config: string): Promise<void>;
  /** Begins a swap. Refused if that swap has ended. */
  quiesce(address: SwapAddress): Promise<void>;
  /** Points quiesced members at the targets. Refused unless the swap is held. */
  swap(address: SwapAddress): Promise<void>;
  /**
   * Ends a held swap. On "source" it backs out, as a time-out would. On "target" it is refused
   * unless the swap is still held, or done, and every member has swapped.
   */
  resume(address: SwapAddress, on: "source" | "target"): Promise<void>;
  /** Stops these members from ever writing to the session's volumes, until they rejoin. */
  partition(config: string, members: string[]): Promise<void>;
  close(): void;
}

export interface HostDrivers {
  /** `onCue` is called when the host has something to report. It is only a cue to read it. */
  connect(settings: HostSettings, onCue: () => void): HostDriver;
}
