/** What one array says of its copy services, in words that belong to no vendor. */
import type { LssId, SystemId, VolumeId } from "./ids";
import type { FlashMapping, KeptGroups } from "./kept-groups";
import type { LssPair, PortPair, VolumePair } from "./storage";

/** Exact for fixed block; a CKD track is a little smaller, which only progress bars notice. */
export const TRACK_BYTES = 65_536;

/** The shortest default of any DS array, assumed where the real hold time has not been read. */
export const USUAL_HOLD_MS = 60_000;

/** Why a pair is suspended. A source holds writes after a fault or a freeze, but not a pause. */
export type StopCause = "paused" | "freeze" | "fault" | "unknown";

/** One array's record of a pair. The other array keeps its own, and the two can disagree. */
export interface Mirror extends VolumePair {
  synchronous: boolean;
  state: "copying" | "synced" | "suspended";
  /** Null unless it is suspended. */
  stop: { cause: StopCause; words: string; at: number | null } | null;
  outOfSyncTracks: number;
  firstPassDone: boolean;
  /** How long its source holds writes after a fault; null without the consistency-group option. */
  holdMs: number | null;
}

export interface Flash extends VolumePair {
  sequence: number;
  revertible: boolean;
  recording: boolean;
  backgroundCopy: boolean;
  outOfSyncTracks: number;
  valid: boolean;
  /** How long a consistent FlashCopy holds its source's writes. */
  holdMs: number | null;
  /** Only where FlashCopies are prepared and started in groups. */
  mapping?: FlashMapping;
}

export interface Path extends LssPair {
  state: "up" | "degraded" | "down";
  ports: (PortPair & { up: boolean })[];
}

/** The volumes of one LSS that belong to one Global Mirror session on the array. */
export interface GroupMembers {
  lss: LssId;
  number: number;
  /** Whether each has taken part in a group yet. */
  volumes: Map<VolumeId, "joining" | "active" | "leaving">;
}

/** Names the array's Global Mirror session, and the LSS that drives it. */
export interface GroupAddress {
  master: LssId;
  number: number;
}

export interface GroupTuning {
  intervalSeconds: number;
  coordinationMs: number;
  drainSeconds: number;
}

export interface GroupMaster extends GroupAddress {
  state: "running" | "pausing" | "paused" | "failed";
  /** The array's reason, when it has failed. */
  problem: string | null;
  /** By the array's own clock; null until a group has formed. */
  secondsSinceGroup: number | null;
  /** That clock's times, as the array words them. */
  clock: { now: string | null; lastGroup: string | null };
  subordinates: number;
  tuning: GroupTuning;
}

export interface GroupFailure {
  lss: LssId | null;
  reason: string;
  /** What the master was doing. */
  masterState: string | null;
}

export interface GroupMetrics {
  formed: number;
  failed: number;
  failedSinceLastGroup: number;
  lastFailure: GroupFailure | null;
  previousFailure: GroupFailure | null;
}

export interface Reading extends KeptGroups {
  /** When the pairs were asked for: everything here is at least this recent. */
  at: number;
  /** The pairs whose source is on this array, by target volume. */
  asSource: ReadonlyMap<VolumeId, Mirror>;
  /** The pairs whose target is on this array, by target volume. */
  asTarget: ReadonlyMap<VolumeId, Mirror>;
  /** By target volume. */
  flashes: Map<VolumeId, Flash>;
  /** By `lssPairKey`. */
  paths: Map<string, Path>;
  members: GroupMembers[];
  /** Only those that were asked about and exist. */
  masters: GroupMaster[];
}

/** What an array with no copy services says. A driver fills in what its family has. */
export const blankReading = (at: number): Reading => ({
  at,
  asSource: new Map(),
  asTarget: new Map(),
  flashes: new Map(),
  paths: new Map(),
  members: [],
  masters: [],
  volumes: null,
  mirrorEnds: new Map(),
  mirrorGroups: new Map(),
  flashGroups: new Set(),
  volumeGroups: new Set(),
  snapshotGroups: [],
});

/** What the engine knows of an array now. */
export interface ArrayView {
  /** Null while the array is silent: old readings prove nothing. */
  reading: Reading | null;
  /** The reading began after the session last changed anything. */
  fresh: boolean;
  lastHeardAt: number | null;
}

export type Arrays = (system: SystemId) => ArrayView;
