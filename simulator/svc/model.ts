/** The state of the SVC and Storwize systems: plain linked data. The modules beside it hold the rules. */
import type { Image } from "@/simulator/data/image";
import type { Surroundings } from "@/simulator/family";
import type { System } from "@/simulator/system";
import type { SvcEntry } from "./estate";
import type { Table } from "./names";

export interface Cluster extends Pick<
  SvcEntry,
  "type" | "name" | "role" | "codeLevel" | "timeZone" | "limits"
> {
  system: System;
  /** 16 hexadecimal digits. */
  id: string;
  /** How many I/O groups have nodes. */
  ioGroups: number;
  pools: Table<Pool>;
  volumes: Table<Volume>;
  /** Counts every volume ever made, so that no UID comes twice. */
  volumesMade: number;
  /** Under the ID of the volume that is here. */
  relationships: Table<Relationship>;
  groups: Table<Group>;
  mappings: Table<Mapping>;
  flashGroups: Table<FlashGroup>;
  /** The partners whose partnership was stopped from here. */
  stopped: Set<Cluster>;
  /** The partners that it has noticed it cannot reach. */
  unreachable: Set<Cluster>;
}

export interface Pool {
  id: number;
  name: string;
}

export interface Volume {
  cluster: Cluster;
  id: number;
  /** SVC:VOL:SVCNORTH:7 */
  elementId: string;
  name: string;
  uid: string;
  bytes: number;
  ioGroup: number;
  pool: Pool;
  thin: boolean;
  image: Image;
  relationship?: Relationship;
  changeVolumeOf?: Relationship;
  /** Those of which it is the source or the target. */
  mappings: Mapping[];
  /** The mapping that has taken it offline, by being prepared or stopped. */
  offlineFor?: Mapping;
}

export type Side = "master" | "aux";
export const SIDES = ["master", "aux"] as const;
export const otherSide = (side: Side): Side => (side === "master" ? "aux" : "master");

export type ConnectedState =
  | "inconsistent_stopped"
  | "inconsistent_copying"
  | "consistent_synchronized"
  | "consistent_copying"
  | "consistent_stopped"
  | "idling";

export interface CopySettings {
  copyType: "metro" | "global";
  isCycling: boolean;
  cycleSeconds: number;
}

/** One record serves both systems. What each of them sees of it is in views.ts. */
export interface Relationship extends Record<Side, Volume>, CopySettings {
  name: string;
  group?: Group;
  /** While the systems are disconnected: the state that they will agree on when they meet. */
  state: ConnectedState;
  /** While idling: the side that last was. */
  primary: Side;
  /** How things stood when the systems lost each other, until they meet again. */
  split?: { wasIdling: boolean; progress: number | undefined };
  /** Bytes that each side has changed and the other lacks, apart from those of `pass`. */
  changed: Record<Side, number>;
  /** The background copy or cycle under way. */
  pass?: { image: Image; startedAt: number; bytes: number; left: number };
  /** Global Mirror writes on their way, oldest first. */
  inFlight: { image: Image; at: number }[];
  /** The time of the secondary's image, when it is consistent but not synchronized. */
  frozenAt: number;
  needsFullCopy: boolean;
  /** The volumes differ in a way that the bitmap does not know of, after -sync or -clean. */
  isDiverged: boolean;
  changeVolumes: Partial<Record<Side, Volume>>;
}

/** Its state is that of its members, which change together. */
export interface Group extends Record<Side, Cluster> {
  name: string;
  ids: Record<Side, number>;
  members: Relationship[];
}

export type FlashStatus =
  "idle_or_copied" | "preparing" | "prepared" | "copying" | "stopping" | "stopped";

export interface FlashSettings {
  copyRate: number;
  cleanRate: number;
  incremental: boolean;
  autodelete: boolean;
  grainKib: number;
  keepTarget: boolean;
  ioGroup: number;
}

export interface Mapping extends FlashSettings {
  id: number;
  name: string;
  source: Volume;
  target: Volume;
  group?: FlashGroup;
  status: FlashStatus;
  /** Bytes that the background copy has still to do. */
  left: number;
  /** Bytes that an incremental start would have to copy. */
  difference: number;
  startedAt?: number;
  isRestoring: boolean;
  /** It belongs to a change volume. */
  isControlled: boolean;
}

export interface FlashGroup {
  id: number;
  name: string;
  autodelete: boolean;
  members: Mapping[];
}

export interface SvcState {
  /** By the system's element ID. */
  clusters: Map<string, Cluster>;
  /** Those that at least one system still has. */
  relationships: Set<Relationship>;
  fullCopies: number;
}

export interface Svc extends SvcState {
  readonly world: Surroundings;
}
