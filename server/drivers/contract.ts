/** What the engine asks of a storage family. Every call takes a batch; none confirms its result. */
import type { Family, LssId, SystemId, VolumeId } from "@/server/domain/ids";
import type { FlashMapping, MirrorEnd, MirrorUnit, Pace } from "@/server/domain/kept-groups";
import type { SnapshotChange, SnapshotGroup, VolumeState } from "@/server/domain/kept-groups";
import type { Message } from "@/server/domain/messages/message";
import type { GroupAddress, GroupMaster, GroupMetrics } from "@/server/domain/readings";
import type { GroupTuning, Reading } from "@/server/domain/readings";
import type { ConnectionSettings, Endpoint, EndpointState } from "@/server/domain/storage";
import type { Identity, LssPair } from "@/server/domain/storage";
import type { PortPair, SystemInfo, VolumeInfo, VolumePair } from "@/server/domain/storage";

/** Refused: the array said no. Unreachable: nothing was sent. Unknown: it may have been done. */
export type Failure = "refused" | "unreachable" | "unknown";

/** Its text may quote a reply, and is kept, logged and sent in alerts. */
const MAX_TEXT_LENGTH = 4_000;

export class ArrayError extends Error {
  readonly id: string;

  constructor(
    readonly failure: Failure,
    { id, text }: Message,
    /** The array's words for each pair that it refused, by target. The rest went through. */
    readonly refusals: ReadonlyMap<VolumeId, string> = new Map(),
  ) {
    super(text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text);
    this.id = id;
  }
}

export interface CopyOptions {
  synchronous: boolean;
  /** The source may itself be a target. */
  cascade?: boolean;
  /** Keep the bitmaps that let the target be bypassed. */
  tracksCascade?: boolean;
  resetReserves?: boolean;
  allowOnlineTargets?: boolean;
}

export interface FlashOptions {
  /** Hold the sources' writes until `thawFlash`. */
  freeze?: boolean;
  record?: boolean;
  persist?: boolean;
  backgroundCopy: boolean;
  inhibitTarget?: boolean;
  allowMirroredTargets?: boolean;
  refuseOnlineTargets?: boolean;
  preserveMirror?: "no" | "preferred" | "required";
  sequence?: number;
}

export interface GroupSetup extends GroupAddress {
  subordinates: LssId[];
}

/** Both: by way of the link. Otherwise one array acts alone, as when the other is gone. */
export type Ends = "both" | "source" | "target";

/** The pairs of one call run between the same two systems. */
export interface MirrorDriver {
  establish(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  /** Makes running Global Copy pairs synchronous. */
  synchronise(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  resume(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  /** Each pair is named from its new source, on this array. */
  failover(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  failback(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  /** Has running pairs keep the bitmaps for `bypass`, which a failback cannot ask for. */
  track(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  /** Establishes pairs across a lost middle volume, copying only what the target lacks. */
  bypass(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  pause(pairs: VolumePair[], ends: Ends): Promise<void>;
  remove(pairs: VolumePair[], ends: Ends): Promise<void>;
  /** These two wait behind no other kind of call. */
  freeze(lssPairs: LssPair[], patienceMs: number): Promise<void>;
  thaw(lssPairs: LssPair[], patienceMs: number): Promise<void>;
}

export interface PathDriver {
  availablePorts(lssPair: LssPair): Promise<PortPair[]>;
  /** Replaces the port set, and sets the consistency-group option. */
  establish(lssPair: LssPair, ports: PortPair[]): Promise<void>;
  remove(lssPair: LssPair): Promise<void>;
}

export interface FlashDriver {
  make(pairs: VolumePair[], options: FlashOptions): Promise<void>;
  /** Copies only what has changed, for relationships that record it. */
  refresh(pairs: VolumePair[], options: FlashOptions): Promise<void>;
  thaw(sources: LssId[]): Promise<void>;
  copyInBackground(pairs: VolumePair[]): Promise<void>;
  remove(pairs: VolumePair[]): Promise<void>;
  settle(action: "revert" | "commit", pairs: VolumePair[]): Promise<void>;
  /** Puts each target's image back on its source; the relationship ends when that is done. */
  restore(pairs: VolumePair[]): Promise<void>;
}

export interface GroupDriver {
  open(lss: LssId, number: number): Promise<void>;
  change(action: "add" | "remove", lss: LssId, number: number, volumes: VolumeId[]): Promise<void>;
  close(lss: LssId, number: number): Promise<void>;
  start(group: GroupSetup, tuning: GroupTuning): Promise<void>;
  resume(group: GroupSetup, tuning: GroupTuning): Promise<void>;
  pause(group: GroupSetup): Promise<void>;
  end(group: GroupSetup, force: boolean): Promise<void>;
  master(address: GroupAddress): Promise<GroupMaster | null>;
  metrics(address: GroupAddress): Promise<GroupMetrics>;
}

/** A mirrored group as it is to be, told to the array at one of its ends. */
export interface MirrorGroupPlan {
  /** On both arrays, unless a group that was taken over has another at the peer. */
  name: string;
  peer: SystemId;
  synchronous: boolean;
  /** Null if it is synchronous. Arrays that send continuously have no use for it. */
  pace: Pace | null;
}

/**
 * Mirrors in groups that the array keeps consistent. Units and ends come from this array's last
 * reading. A call that takes several array commands finishes the job if it is made again.
 */
export interface MirrorGroupDriver {
  /** At each end, the target first, before `create` or `join`. `volumes` are that end's. */
  prepare(plan: MirrorGroupPlan, volumes: VolumeState[]): Promise<void>;
  /** At the source. The pairs are left stopped: in the group if it can take them so, else alone. */
  create(
    plan: MirrorGroupPlan,
    pairs: { source: VolumeState; target: VolumeState }[],
  ): Promise<void>;
  /** At the source, for pairs that are current. It makes the group, if there is none. */
  join(plan: MirrorGroupPlan, ends: MirrorEnd[]): Promise<void>;
  /** At an end that is a source and is to be the target, before `start` at the other. */
  giveWay(units: MirrorUnit[]): Promise<void>;
  /** Copies from this end, whatever that overwrites at the other. */
  start(units: MirrorUnit[]): Promise<void>;
  /** At either end. It is refused at a target if the array stops mirrors only at their source. */
  stop(units: MirrorUnit[]): Promise<void>;
  /** At the target: lets hosts write to it. It needs no answer from the source. */
  open(units: MirrorUnit[]): Promise<void>;
  /** At each end, the target first, for units that have a pace. */
  setPace(units: MirrorUnit[], pace: Pace): Promise<void>;
  /** At the source: takes pairs out of their group, and lets them run on. */
  leave(ends: MirrorEnd[]): Promise<void>;
  /** At the source, and then at the target for whatever is left. The rest of a group runs on. */
  remove(ends: MirrorEnd[]): Promise<void>;
  /** For volumes that a removed mirror has left locked. */
  unlock(volumes: VolumeState[]): Promise<void>;
  /** At each end, a source first: removes what `prepare`, `create` and `join` made of an empty group. */
  dissolve(name: string): Promise<void>;
}

/** FlashCopies in groups that the array starts at one instant. */
export interface FlashGroupDriver {
  /** It makes the group, if there is none. */
  create(
    group: string,
    pairs: VolumePair[],
    how: { rate: number; incremental: boolean },
  ): Promise<void>;
  /** This spoils what the targets hold. The mappings are "prepared" a little later. */
  prepare(group: string): Promise<void>;
  start(group: string): Promise<void>;
  stop(group: string): Promise<void>;
  setRate(mappings: FlashMapping[], rate: number): Promise<void>;
  /** Takes mappings out of their group, and keeps them. */
  leave(mappings: FlashMapping[]): Promise<void>;
  /** Whatever their stage. The rest of a group is left as it is. */
  remove(mappings: FlashMapping[]): Promise<void>;
  /** For an empty group. */
  dissolve(group: string): Promise<void>;
}

/** Snapshots of a group of volumes. */
export interface SnapshotDriver {
  /** Puts volumes of one pool in a group, and makes the group if there is none. */
  gather(volumeGroup: string, volumes: VolumeState[]): Promise<void>;
  /** Takes volumes out of their group. */
  release(volumes: VolumeState[]): Promise<void>;
  /** For an empty group. Its snapshots stay, in no group. */
  dissolve(volumeGroup: string): Promise<void>;
  take(volumeGroup: string, name: string, priority: number): Promise<void>;
  /** Overwrites the volumes with their snapshots. */
  restoreVolumes(group: SnapshotGroup): Promise<void>;
  change(group: SnapshotGroup, change: SnapshotChange): Promise<void>;
}

/** What an array may be able to do. A session type's steps use only what its systems have. */
export interface Capabilities {
  mirrors: MirrorDriver;
  paths: PathDriver;
  flashes: FlashDriver;
  groups: GroupDriver;
  mirrorGroups: MirrorGroupDriver;
  flashGroups: FlashGroupDriver;
  snapshots: SnapshotDriver;
}

export interface ArrayDriver extends Partial<Capabilities> {
  listVolumes(): Promise<VolumeInfo[]>;
  /** It costs a fixed number of array commands, besides one for each of `masters`. */
  read(masters: GroupAddress[], patienceMs: number): Promise<Reading>;
}

/** One management connection, which may reach several systems. */
export interface Connection {
  discover(): Promise<SystemInfo[]>;
  array(system: SystemInfo): ArrayDriver;
  endpoints(): EndpointState[];
  close(): void;
}

/** Every registered system, since a command names the array at its other end too. */
export type Directory = ReadonlyMap<SystemId, SystemInfo>;

export interface Drivers {
  connect(settings: ConnectionSettings, directory: Directory): Connection;
  /** Sends no credentials. Null for a family whose own client checks who answers. */
  identify(family: Family, address: Pick<Endpoint, "host" | "port">): Promise<Identity | null>;
  /** An array has something to report. It is only a cue to read them. */
  onAlert(listener: () => void): void;
}
