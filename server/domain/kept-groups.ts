/** What an array says of the consistency groups that it keeps consistent by itself. */
import type { SystemId, VolumeId } from "./ids";
import type { VolumeInfo } from "./storage";

export interface VolumeState extends VolumeInfo {
  /** The group of volumes that it is in, where an array groups volumes rather than pairs. */
  volumeGroup: string | null;
  locked: boolean;
}

/** How often an asynchronous mirror sends an image, and how old that may grow. */
export interface Pace {
  rpoSeconds: number;
  /** Null for never. */
  intervalSeconds: number | null;
}

export const samePace = (one: Pace, other: Pace) =>
  one.rpoSeconds === other.rpoSeconds && one.intervalSeconds === other.intervalSeconds;

/** One array's record of something that starts and stops as one: a group, or a pair in none. */
export interface MirrorUnit {
  scope: "group" | "pair";
  /** As this array's commands name it. */
  name: string;
  /** Null if that system is not registered. */
  peer: SystemId | null;
  /** A source takes hosts' writes, so after a failover both ends are sources. */
  role: "source" | "target";
  /** It was made with this end as its source. */
  madeHere: boolean;
  /** Pairs that are made at this end could join it. */
  takesNewPairs: boolean;
  synchronous: boolean;
  /** A unit without its link has stopped. A target is not always told that its source has. */
  flow: "catching-up" | "current" | "stopped";
  linked: boolean;
  /** Opening the target now would give writes in order. Null if this end cannot tell. */
  consistent: boolean | null;
  /** The array would let this target be opened, consistent or not. */
  canOpen: boolean;
  /** The moment that the target's image shows, where the array says. */
  imageAt: number | null;
  /** Why it is not copying, unless it was told to stop. */
  fault: string | null;
  /** Null unless it copies on a schedule. */
  pace: Pace | null;
}

/** One volume's end of a pair. */
export interface MirrorEnd extends MirrorUnit {
  volume: VolumeId;
  /** Null where an array knows the other volume only by name. */
  peerVolume: VolumeId | null;
  peerName: string;
  group: string | null;
  /** Percent, while it catches up. */
  progress: number | null;
}

/** The part of a FlashCopy that lasts from one copy to the next. */
export interface FlashMapping {
  name: string;
  group: string | null;
  /** "unused" has never been started, and "copied" stands on its own. */
  stage: "unused" | "preparing" | "prepared" | "copying" | "copied" | "stopping" | "stopped";
  /** Of the background copy, from 0 for none. */
  rate: number;
}

export interface Snapshot {
  id: VolumeId;
  name: string;
  of: VolumeId;
  sizeBytes: number;
}

/** Snapshots of a group of volumes at one instant. Those that mirrors keep are left out. */
export interface SnapshotGroup {
  /** It stays the same through a rename. */
  id: string;
  name: string;
  volumeGroup: string;
  takenAt: number | null;
  /** When space runs out, the array deletes 4 first and 1 last. */
  priority: number;
  locked: boolean;
  /** It has been unlocked, so hosts may have written to it. */
  modified: boolean;
  snapshots: Snapshot[];
}

export type SnapshotChange =
  | { action: "delete" | "disband" | "lock" | "unlock" | "overwrite" }
  | { action: "duplicate" | "rename"; newName: string }
  | { action: "set_priority"; priority: number }
  /** Overwrites the group with the one named. */
  | { action: "restore"; from: string };

export interface KeptGroups {
  /** Every volume but snapshots. Null where a poll lists none, as an ID is never another's. */
  volumes: Map<VolumeId, VolumeState> | null;
  /** By the volume on this array. */
  mirrorEnds: Map<VolumeId, MirrorEnd>;
  /** By name, empty ones too. */
  mirrorGroups: Map<string, MirrorUnit>;
  flashGroups: Set<string>;
  volumeGroups: Set<string>;
  snapshotGroups: SnapshotGroup[];
}
