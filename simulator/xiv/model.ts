/** The state of the XIV systems. Plain data, so that it can be saved. Sizes are in MiB. */
import type { Image } from "@/simulator/data/image";
import type { Surroundings } from "@/simulator/family";
import { isLinked } from "@/simulator/faults";
import type { System } from "@/simulator/system";
import type { XivEntry } from "./estate";

export interface XivState {
  arrays: XivArray[];
  fullCopies: number;
  /** Which links were up when the mirrors last looked. */
  settledLinks?: string;
}

export type Xiv = XivState & { readonly world: Surroundings };

export interface XivArray {
  system: System;
  serial: string;
  name: string;
  /** What its partners know it by. Unlike the serial, it is no part of an element ID. */
  systemId: number;
  version: string;
  utcOffsetSeconds: number;
  limits: XivEntry["limits"];
  pools: Map<string, Pool>;
  /** Volumes and snapshots, which share their names. */
  volumes: Map<string, Volume>;
  volumesById: Map<number, Volume>;
  groups: Map<string, Group>;
  snapGroups: Map<string, SnapGroup>;
  schedules: Map<string, Schedule>;
  mirrors: Set<Mirror>;
  /** Counts every object ever made, so that no WWN comes twice. */
  lastSerial: number;
  /** A link is going down, and the stand-alone mirrors are dropping off one by one. */
  isLosingLink: boolean;
}

export interface Pool {
  id: number;
  name: string;
  mib: number;
  snapshotMib: number;
  volumeMib: number;
  /** The volumes that have snapshots. */
  snapped: Set<Volume>;
  /** Its snapshots may have grown since their space was last counted. */
  hasGrown: boolean;
}

export interface Volume {
  kind: "volume";
  array: XivArray;
  id: number;
  serial: number;
  name: string;
  pool: Pool;
  mib: number;
  image: Image;
  /** All that was ever written to it. */
  writtenMib: number;
  isLocked: boolean;
  snapshots: Set<Snapshot>;
  group?: Group;
  mirror?: VolumeMirror;
  origin?: Origin;
}

/** What makes a volume a snapshot. */
export interface Origin {
  volume: Volume;
  time: number;
  /** The volume's `writtenMib` at that time. */
  mark: number;
  priority: number;
  isModified: boolean;
  /** A mirror keeps it, and nobody else may change it. */
  isInternal: boolean;
  snapGroup?: SnapGroup;
}

export type Snapshot = Volume & { origin: Origin };

export interface Group {
  kind: "group";
  array: XivArray;
  id: number;
  name: string;
  pool: Pool;
  volumes: Set<Volume>;
  snapGroupsMade: number;
  mirror?: GroupMirror;
}

export interface SnapGroup {
  id: number;
  name: string;
  group: Group;
  time: number;
  priority: number;
  isInternal: boolean;
  snapshots: Set<Snapshot>;
}

export interface Schedule {
  id: number;
  name: string;
  /** Undefined for a schedule that never fires by itself. */
  seconds?: number;
  type: "interval" | "manual";
  isPredefined: boolean;
}

export type Role = "Master" | "Slave";
export type KeptKind = "last-replicated" | "most-recent" | "last-consistent";

/** One system's record of a mirror. Its partner has another, and the two can disagree. */
interface MirrorRecord {
  id: number;
  role: Role;
  designation: "Primary" | "Secondary";
  isActive: boolean;
  error: "No_Error" | "Configuration_Error";
  /** Unstarted and copying both read Initializing. */
  firstCopy: "unstarted" | "copying" | "done";
  /** Of a synchronous master. */
  flow: "stopped" | "copying" | "synchronized";
  /** Of a synchronous slave: false from the start of a resynchronization to its end. */
  isConsistent: boolean;
  /** Changes that the other side lacks, apart from those in the running job. */
  behindMib: number;
  /** What the running copy or job began with. */
  totalMib: number;
  async?: AsyncState;
}

export interface AsyncState {
  rpoSeconds: number;
  schedule: Schedule;
  replicaTime?: number;
  /** When the schedule last had its turn. */
  scheduledAt: number;
  isJobWanted: boolean;
  job?: { time: number; leftMib: number; snapshot?: SnapshotOrder };
}

/** A snapshot to take of the slave when a job ends. */
export interface SnapshotOrder {
  name: string;
  priority: number;
}

export interface VolumeMirror extends MirrorRecord {
  kind: "volume";
  local: Volume;
  remote: Volume;
  /** What both sides of a synchronous mirror held when they were last the same. */
  shared: Image;
  kept: Partial<Record<KeptKind, Snapshot>>;
}

export interface GroupMirror extends MirrorRecord {
  kind: "group";
  local: Group;
  remote: Group;
  kept: Partial<Record<KeptKind, SnapGroup>>;
}

export type Mirror = VolumeMirror | GroupMirror;

export const isSnapshot = (volume: Volume): volume is Snapshot => volume.origin !== undefined;

export const elementId = ({ array, id }: Volume) => `XIV:VOL:${array.serial}:${id}`;

export const areLinked = (xiv: Xiv, one: XivArray, other: XivArray) =>
  isLinked(
    xiv.world.faults,
    { system: one.system, number: 0 },
    { system: other.system, number: 0 },
  );

export const isConnected = (xiv: Xiv, { local, remote }: Mirror) =>
  areLinked(xiv, local.array, remote.array);

/** The other side's record, unless it has been deleted. */
export function peerOf<M extends Mirror>({ local, remote }: M): M | undefined {
  return remote.mirror?.remote === local ? (remote.mirror as M) : undefined;
}

/** What starts and stops as one: a mirrored group, or a volume's mirror that is in none. */
export const unitOf = (mirror: Mirror): Mirror =>
  (mirror.kind === "volume" ? mirror.local.group?.mirror : undefined) ?? mirror;

/** The volume mirrors of a unit. */
export function partsOf(unit: Mirror): VolumeMirror[] {
  if (unit.kind === "volume") return [unit];
  return [...unit.local.volumes].flatMap(({ mirror }) => mirror ?? []);
}

/** Every record of a unit on one side: a group's own, and its members'. */
export const recordsOf = (unit: Mirror): Mirror[] =>
  unit.kind === "volume" ? [unit] : [unit, ...partsOf(unit)];

export function update(unit: Mirror, change: Partial<MirrorRecord>) {
  for (const record of recordsOf(unit)) Object.assign(record, change);
}
