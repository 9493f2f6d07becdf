/** The state of the DS arrays: plain linked data. The modules beside this one hold the rules. */
import type { Image } from "@/simulator/data/image";
import type { Surroundings } from "@/simulator/family";
import type { System, Trap } from "@/simulator/system";
import type { DsEntry } from "./estate";

export interface DsArray {
  system: System;
  type: DsEntry["type"];
  serial: string;
  /** IBM.2107-75AAA11 */
  image: string;
  wwnn: string;
  /** An array's clock is not wall time. */
  clockOffsetMs: number;
  lsss: Map<number, Lss>;
  /** In order of number. */
  volumes: Map<number, Volume>;
  /** By session number. An entry outlives a master that was ended while out of reach. */
  subordinateTo: Map<number, Master>;
}

export interface Lss {
  array: DsArray;
  system: System;
  /** DS8000:2107.AAA11:LSS:10 */
  id: string;
  number: number;
  format: "FB" | "CKD";
  volumeCount: number;
  holdSeconds: number;
  /** Set by chlss. A path can also have the option on its own. */
  consistencyGroup: boolean;
  paths: Map<Lss, Path>;
  flashHold?: Hold;
  session?: GmSession;
}

export interface Volume {
  lss: Lss;
  /** DS8000:2107.AAA11:VOL:1000 */
  id: string;
  number: number;
  namePrefix: string;
  tracks: number;
  allocation: "Standard" | "ESE" | "TSE";
  online: boolean;
  reserved: boolean;
  image: Image;
  /** Two only where a failover has added one, as in the middle of a cascade. */
  primaries: Primary[];
  secondary?: Secondary;
  flashes: Flash[];
  flashedFrom?: Flash;
}

/** One direction between two LSSs. It is kept, as "absent", for pairs that have no path. */
export interface Path {
  source: Lss;
  target: Lss;
  state: "absent" | "established" | "frozen";
  ports: [string, string][];
  consistencyGroup: boolean;
  deadSince?: number;
  /** The array has noticed that the link is dead. */
  isDown: boolean;
  pairs: Set<Primary>;
  hold?: Hold;
}

export type PairType = "mmir" | "gcp";
export type PairState = "Copy Pending" | "Full Duplex" | "Suspended";

export const REASON_CODES = {
  "Host Source": "03",
  "Host Target": "04",
  "Update Target": "05",
  "Internal Conditions Both": "06",
  "Simplex Target": "07",
  "Internal Conditions Target": "08",
  Power: "09",
  Freeze: "0A",
} as const;

export type Reason = keyof typeof REASON_CODES;

export interface PairOptions {
  type: PairType;
  cascade: boolean;
  targetRead: boolean;
  critical: boolean;
  suspendWhenSynced: boolean;
}

/** One array's record of a pair. The other array has its own, and the two can disagree. */
interface PairRecord {
  volume: Volume;
  peer: Volume;
  options: PairOptions;
  state: PairState;
  suspension?: { reason: Reason; at: number };
}

export type Secondary = PairRecord;

export interface Primary extends PairRecord {
  path: Path;
  outOfSync: number;
  /** Tracks left of the first pass; undefined once it is complete. */
  firstPassLeft?: number;
  /** The source has changed since the last round of copying. */
  isHot: boolean;
  /** The volumes differ in tracks that no bitmap records, which only a full copy mends. */
  isDiverged: boolean;
  isFailedOver: boolean;
  autoResync: boolean;
  incrementalResync: boolean;
  /** While a Global Mirror group forms: its data, and the tracks of it still to send. */
  drain?: { image: Image; left: number };
}

export interface FlashOptions {
  record: boolean;
  persist: boolean;
  backgroundCopy: boolean;
  inhibitTarget: boolean;
  preserveMirror: "no" | "preferred" | "required";
  sequence: number;
}

export interface Flash extends FlashOptions {
  source: Volume;
  target: Volume;
  /** Tracks that the target still reads from the source. */
  uncopied: number;
  /** Tracks written on either side since the last flash. */
  changed: number;
  createdAt: number;
  syncedAt: number;
  /** While revertible: what a revert brings back. */
  previous?: { image: Image; sequence: number };
  /** During a fast reverse restore: what the target will hold at the end. */
  restoring?: Image;
}

export interface HoldRecord {
  kind: "pprc" | "flash";
  lss: string;
  targetLss?: string;
  start: number;
  end?: number;
  releasedBy?: "command" | "timer";
}

export interface Hold {
  record: HoldRecord;
  until: number;
  lss: Lss;
  /** A FlashCopy hold has no path or pairs: it holds the whole LSS. */
  path?: Path;
  pairs: Set<Primary>;
}

export interface GmSession {
  number: number;
  members: Map<Volume, "Join Pending" | "Active" | "Remove Pending">;
}

export interface Tuning {
  intervalSeconds: number;
  coordinateMs: number;
  drainSeconds: number;
}

export interface GroupMember {
  pair: Primary;
  journal: Flash;
}

export interface Group {
  members: GroupMember[];
  fixedAt: number;
  sequence: number;
  /** Journal steps done: first a flash for each member, then a commit for each. */
  steps: number;
  /** The fault that stalls this group applies: it was set before the first step. */
  mayStall: boolean;
}

export interface GroupFailure {
  lss: Lss;
  reason: string;
  phase: string;
}

export interface Master {
  lss: Lss;
  session: number;
  state: "Running" | "Pause in Progress" | "Paused";
  pauseWithSecondary: boolean;
  tuning: Tuning;
  subordinates: { from: Lss; to: Lss }[];
  nextGroupAt: number;
  forming?: Group;
  /** A group whose journal steps were cut short. The master settles it before its next one. */
  interrupted?: Group;
  lastGroup?: { fixedAt: number; sequence: number };
  successes: number;
  failures: number;
  failuresSinceSuccess: number;
  firstFailure?: GroupFailure;
  previousFailure?: GroupFailure;
  lastFailure?: GroupFailure;
}

export interface DsState {
  arrays: DsArray[];
  volumes: Map<string, Volume>;
  paths: Set<Path>;
  masters: Set<Master>;
  /** The pairs and FlashCopies with work to do. Idle ones cost nothing per tick. */
  copying: Set<Primary>;
  flashing: Set<Flash>;
  holds: Set<Hold>;
  holdHistory: HoldRecord[];
  fullCopies: number;
  lastSequence: number;
  traps: Trap[];
  /** Suspensions not yet reported, so that one trap covers an LSS pair. */
  unreported: Map<Path, Primary[]>;
}

export interface Ds extends DsState {
  readonly world: Surroundings;
}
