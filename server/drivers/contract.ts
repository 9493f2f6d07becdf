/** What the engine asks of a storage family. Every call takes a batch; none confirms its result. */
import type { LssId, SystemId, VolumeId } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import type { GroupAddress, GroupMaster, GroupMetrics } from "@/server/domain/readings";
import type { GroupTuning, Reading } from "@/server/domain/readings";
import type { ConnectionSettings, EndpointState, LssPair } from "@/server/domain/storage";
import type { PortPair, SystemInfo, VolumeInfo, VolumePair } from "@/server/domain/storage";

/** Refused: the array said no. Unreachable: nothing was sent. Unknown: it may have been done. */
export type Failure = "refused" | "unreachable" | "unknown";

export class ArrayError extends Error {
  readonly id: string;

  constructor(
    readonly failure: Failure,
    { id, text }: Message,
    /** The array's words for each pair that it refused, by target. The rest went through. */
    readonly refusals: ReadonlyMap<VolumeId, string> = new Map(),
  ) {
    super(text);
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
  /** Establishes pairs across a lost middle volume, copying only what the target lacks. */
  bypass(pairs: VolumePair[], options: CopyOptions): Promise<void>;
  pause(pairs: VolumePair[], ends: Ends): Promise<void>;
  remove(pairs: VolumePair[], ends: Ends): Promise<void>;
  /** These two never wait behind another call. */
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

export interface ArrayDriver {
  listVolumes(): Promise<VolumeInfo[]>;
  read(masters: GroupAddress[], patienceMs: number): Promise<Reading>;
  mirrors: MirrorDriver;
  paths: PathDriver;
  flashes: FlashDriver;
  groups: GroupDriver;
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
  /** An array has something to report. It is only a cue to read them. */
  onAlert(listener: () => void): void;
}
