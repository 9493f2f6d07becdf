/** What the engine tells of a session. Plain data; times are milliseconds since the epoch. */
import type { HostType } from "./hosts";
import type { SystemId, VolumeId } from "./ids";
import type { Message } from "./messages/message";
import type { Role, Site } from "./roles";
import type { CopyKind, State } from "./session-types/definition";

export const STATUSES = ["Severe", "Unknown", "Warning", "Normal", "Inactive"] as const;
/** Worst first. */
export type Status = (typeof STATUSES)[number];

export type Verdict = "Yes" | "No" | "Unknown";

export interface Recoverability {
  verdict: Verdict;
  reason: string;
  /** The moment that the copy shows; null while it keeps up, or if it is not consistent. */
  at: number | null;
}

/** What can set a session's status. `readiness/status-checks.ts` has the remedy for each. */
export type StatusCheck =
  | "unverified"
  | "writes-held"
  | "stopped"
  | "unusable-copy"
  | "failed-over-outside"
  | "pairs-missing"
  | "groups-stopped"
  | "rpo-severe"
  | "catching-up"
  | "no-consistency-option"
  | "other-schedule"
  | "shared-group"
  | "degraded-path"
  | "lost-volume"
  | "lost-mapping"
  | "not-restorable"
  | "lost-snapshot"
  | "flash-prepared"
  | "command-failed"
  | "command-running"
  | "silent-system"
  | "leftovers"
  | "swap-cut-short"
  | "hosts-left-behind"
  | "swap-not-ready"
  | "swap-shares-lss-pair"
  | "partitioned";

export interface Finding {
  check: StatusCheck;
  status: Extract<Status, "Severe" | "Unknown" | "Warning">;
  text: string;
  /** It can come and go every few seconds, and has events of its own that allow for that. */
  hovers?: true;
}

export interface SessionSummary {
  id: string;
  name: string;
  type: string;
  typeName: string;
  description: string;
  state: State;
  status: Status;
  /** One sentence: the worst finding, or why all is well. */
  statusReason: string;
  recoverable: Recoverability;
  /** Such as "H1->H2". */
  route: string;
  activeHost: Role;
  copying: boolean;
  /** 0 to 100 while a copy catches up. */
  progress: number | null;
  /** Seconds of writes that a Global Mirror recovery would lose now. */
  exposureSeconds: number | null;
  copySets: number;
  errorCount: number;
  /** The command that is running. */
  busyWith: string | null;
  sites: SiteView[];
}

export interface SiteView {
  site: Site;
  /** The session's own location for the site, or else that of its systems. */
  location: string | null;
  roles: Role[];
  systems: { id: SystemId; silent: boolean; lastHeardAt: number | null }[];
}

export const PAIR_STATES = [
  "Defined",
  "Preparing",
  "Prepared",
  "Target Available",
  "Suspended",
  "SuspendedInconsistent",
] as const;
export type PairState = (typeof PAIR_STATES)[number];

export interface RolePairView {
  name: string;
  kind: CopyKind;
  /** The present direction. */
  from: Role;
  to: Role;
  /** Part of the present route. The others stay Defined. */
  active: boolean;
  state: PairState;
  /** It stopped by a fault or an outside change, not by a command. */
  broken: boolean;
  /** Its source is silent, so the counts are not first-hand. */
  stale: boolean;
  recoverable: Recoverability;
  copying: boolean;
  progress: number | null;
  totalPairs: number;
  copyingPairs: number;
  recoverablePairs: number;
  errorPairs: number;
}

export interface PairView {
  rolePair: string;
  copySet: VolumeId;
  source: VolumeId;
  target: VolumeId;
  state: PairState;
  recoverable: boolean;
  copying: boolean;
  progress: number | null;
  /** Not yet established on the arrays. */
  isNew: boolean;
  suspendedAt: number | null;
  /** An ID that ends in E or W marks a pair in error. */
  lastResult: Message;
}

export interface CommandView {
  label: string;
  /** As `cmdsess -action` takes it. */
  action: string;
  description: string;
  /** Null when it is valid now. */
  unavailable: string | null;
  /** The natural next thing to press. */
  suggested: boolean;
  destructive: boolean;
}

export interface StepView {
  title: string;
  state: "pending" | "running" | "done" | "failed" | "skipped";
  /** For a failed step, the array's own words. */
  detail: string | null;
  startedAt: number | null;
  endedAt: number | null;
}

export interface RunView {
  id: string;
  command: string;
  user: string;
  startedAt: number;
  endedAt: number | null;
  /** "waiting": the caller has its answer, and the rest follows once copying has caught up. */
  state: "running" | "waiting" | "done" | "failed" | "superseded";
  steps: StepView[];
  /** Only for a HyperSwap: whether a host's I/O failure set it off, and how long writes paused. */
  swap?: { unplanned: boolean; pausedMs: number | null };
}

export interface Preview {
  label: string;
  action: string;
  description: string;
  steps: string[];
  next: State;
  overwrites: { role: Role; site: Site; location: string | null; volumes: number }[];
  warnings: string[];
  /** Data can be lost, so the console asks for the session's name. */
  destructive: boolean;
  /** All of the above as one question for a terminal; null if there is nothing to ask. */
  prompt: Message | null;
  /** Hand it back to run the command. It is void once state, direction or membership changes. */
  token: string;
}

export interface GlobalMirrorView {
  /** Such as "H1-J2". */
  rolePair: string;
  exposureSeconds: number | null;
  warningSeconds: number | null;
  severeSeconds: number | null;
}

export interface MemberView {
  name: string;
  partitioned: boolean;
  /** Why it could not take part now; null if it could. */
  reason: string | null;
}

export interface LastSwap {
  /** Of its run. */
  id: string;
  at: number;
  unplanned: boolean;
  outcome: "done" | "backed-out" | "timed-out";
  pausedMs: number;
  /** Hosts that stayed on the old volumes while others moved. */
  leftBehind: string[];
  /** Members that were partitioned out, and so stopped. */
  partitioned: string[];
}

export interface HyperSwapView {
  hostType: HostType;
  /** Otherwise the hosts only freeze. */
  swaps: boolean;
  /** By the operator, or by Lockstep after a failed swap. */
  disabled: boolean;
  /** Null when all is ready. */
  obstacle: string | null;
  hosts: { id: string; name: string; address: string; members: MemberView[] }[];
  last: LastSwap | null;
}

export interface SessionView extends SessionSummary {
  findings: Finding[];
  rolePairs: RolePairView[];
  commands: CommandView[];
  /** Host writes are held on purpose until Release I/O, or until the array's timer ends it. */
  writesHeldUntil: number | null;
  globalMirror: GlobalMirrorView | null;
  /** Null unless the session uses hosts. */
  hyperSwap: HyperSwapView | null;
  /** The command that is running, or else the last one. */
  run: RunView | null;
}
