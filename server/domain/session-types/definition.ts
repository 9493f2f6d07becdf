import type { DeviceType } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
import type { VolumeFormat } from "@/server/domain/storage";
import type { OptionName } from "./options";
import type { Step } from "./steps";

/** Metro Mirror, Global Copy, Global Mirror, FlashCopy. */
export type CopyKind = "MM" | "GC" | "GM" | "FC";

export interface Link {
  from: Role;
  to: Role;
}

/** A stretch of replication between two sites. */
export type Leg = Link & {
  /** Its source is the target of the leg before it. */
  cascade?: boolean;
  /** Its source also tracks what the next leg has not delivered, so that the two can be bypassed. */
  tracksCascade?: boolean;
  /** When a pair fails, the others are not frozen: host writes matter more than the copy. */
  unguarded?: boolean;
} & (
    | { kind: "MM" | "GC" }
    | { kind: "GM"; journal: Role }
    /** A consistency group that the arrays keep. A scheduled one sends an image at intervals. */
    | { kind: "CG"; synchronous: boolean; scheduled?: boolean }
  );

export type MirrorLeg = Extract<Leg, { kind: "MM" | "GC" }>;
export type KeptLeg = Extract<Leg, { kind: "CG" }>;
export type JournalLeg = Extract<Leg, { kind: "GM" }>;

/** Its name is fixed and does not show direction: H2-I2 copies from I2 to H2. */
export interface RolePair extends Link {
  name: string;
  kind: CopyKind;
}

export const STATES = [
  "Defined",
  "Preparing",
  "Prepared",
  "Suspending",
  "Suspended",
  "SuspendedH1H3",
  "SuspendedH2H3",
  "Recovering",
  "Target Available",
  "Flashing",
  "Terminating",
] as const;
export type State = (typeof STATES)[number];

/** Facts beside the state that a command can depend on. */
export type Condition =
  | "enabled"
  | "not-enabled"
  | "source-silent"
  | "writes-held"
  | "copy-deferred"
  | "leftovers"
  | "restorable"
  | "no-snapshots"
  | "swappable";

export interface Transition {
  /** The label, from which the csmcli action derives. */
  command: string;
  states: readonly State[];
  when?: Condition;
  steps: readonly Step[];
  /** What the session shows while the steps run. */
  during?: State;
  /** Where it settles; the same state if not given. */
  next?: State;
  /** It leaves the copying alone, so a Start that is waiting for its copy carries on. */
  aside?: boolean;
  /** The roles whose present data is lost. */
  overwrites?: readonly Role[];
  /** The role whose copy it relies on, so that the preview can say if that is unsound. */
  uses?: Role;
}

/** One arrangement that a session can be in, with the commands that lead out of it. */
export interface Route {
  /** Stored with the session, so it never changes. */
  id: string;
  /** Such as "H1->H2". */
  direction: string;
  phase: "defined" | "copying" | "available";
  /** Where the applications run. */
  host: Role;
  /** What copies, in order from the host. */
  legs: readonly Leg[];
  /** The leg that Recover failed over. */
  recovered?: Leg;
  /** The roles whose evidence decides Recoverable. */
  copies: readonly Role[];
  transitions: readonly Transition[];
}

/** A type that several families offer has a definition for each way in which they do it. */
export interface SessionType {
  code: string;
  name: string;
  summary: string;
  deviceTypes: readonly DeviceType[];
  /** Who keeps its copies consistent: Lockstep, by freezes and journals, or the arrays' groups. */
  keeper: "lockstep" | "array";
  /** The only format that its volumes may have. */
  format?: VolumeFormat;
  /** In the order of a CSV file's columns. */
  roles: readonly Role[];
  rolePairs: readonly RolePair[];
  options: readonly OptionName[];
  /** The label of every command on any route. */
  commands: readonly string[];
  /** The first is where a new session starts. */
  routes: readonly [Route, ...Route[]];
}

export const isJournalLeg = (leg: Leg): leg is JournalLeg => leg.kind === "GM";

export const isKeptLeg = (leg: Leg): leg is KeptLeg => leg.kind === "CG";

/** What a leg is to an operator, whoever keeps it consistent. */
export function copyKindOf(leg: Leg): CopyKind {
  if (!isKeptLeg(leg)) return leg.kind;
  return leg.synchronous ? "MM" : "GM";
}

export const journalOf = (leg: JournalLeg): Link => ({ from: leg.to, to: leg.journal });

/** The role that holds a leg's consistent copy. */
export const copyOf = (leg: Leg): Role => (isJournalLeg(leg) ? leg.journal : leg.to);

export const reversed = ({ from, to }: Link): Link => ({ from: to, to: from });

export const sameLink = (one: Link, other: Link) => one.from === other.from && one.to === other.to;

/** Whether two links join the same roles, in either direction. */
export const sameRoles = (one: Link, other: Link) =>
  sameLink(one, other) || sameLink(one, reversed(other));

/** The FlashCopy role pairs that make a copy for hosts, rather than a journal. */
export const hostFlashes = ({ rolePairs }: Pick<SessionType, "rolePairs">) =>
  rolePairs.filter(({ kind, to }) => kind === "FC" && !to.startsWith("J"));
