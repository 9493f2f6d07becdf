/** Hosts that can swap volumes under running applications, and what they say of it. */
import type { VolumeId } from "./ids";
import type { Endpoint, VolumePair } from "./storage";

export const HOST_TYPES = ["zos", "open"] as const;
export type HostType = (typeof HOST_TYPES)[number];

export const DEFAULT_HOST_PORT = 9930;

export interface HostSettings extends Endpoint {
  id: string;
  /** The name that its certificate must bear, if that is not `host`. */
  serverName: string | null;
}

export interface HostInfo {
  type: HostType;
  /** What it calls itself, such as a sysplex's name. */
  name: string;
  /** It can freeze a mirror without the server. */
  freezes: boolean;
}

/** One session's Metro Mirror pairs, as a host is told of them. Applications use the sources. */
export interface SwapConfig {
  /** The session's. */
  id: string;
  name: string;
  /** Changes with anything else here. */
  revision: string;
  pairs: VolumePair[];
  /** After an I/O failure on a source, keep the write waiting for a swap rather than fail it. */
  awaitsSwap: boolean;
  /** Freeze every pair when one stops, and then thaw or not. Null leaves that to the server. */
  freeze: "release" | "hold" | null;
  /** How long a member waits, quiesced or after an I/O failure, for word from the server. */
  timeOutMs: number;
}

export interface MemberState {
  name: string;
  /** "failed" could not do what it was last asked, and is quiesced still if it was. */
  standing: "ready" | "quiesced" | "swapped" | "failed" | "partitioned";
  /** Why it failed. */
  reason: string | null;
  /** Where its writes go, or would if it resumed. */
  on: "source" | "target";
}

export interface SwapState {
  id: string;
  /** Only a swap that is "held" takes further steps. */
  phase: "held" | "done" | "backed-out" | "timed-out";
  /** From quiesce to resume, by the host's clock. Null while it is held. */
  pausedMs: number | null;
}

export interface LoadedConfig {
  revision: string;
  members: MemberState[];
  /** The latest since it was loaded. */
  swap: SwapState | null;
  /** A source that has failed a write, which is waiting. */
  failedVolume: VolumeId | null;
  /** When the host froze every pair, in time and by itself. */
  frozeAt: number | null;
}

export interface HostReading {
  at: number;
  members: string[];
  /** Changes when its volumes do. */
  devicesRevision: string;
  /** By `SwapConfig.id`. */
  configs: Map<string, LoadedConfig>;
}

/** What the engine knows of a host now. */
export interface HostView {
  id: string;
  /** Such as 127.0.0.1:9930. */
  address: string;
  /** Null until it has answered once. */
  info: HostInfo | null;
  /** The volumes that it was last known to have. */
  devices: ReadonlySet<VolumeId>;
  /** Null while it is silent. */
  reading: HostReading | null;
  /** Why it is silent, and what to do. */
  problem: string | null;
  lastHeardAt: number | null;
}
