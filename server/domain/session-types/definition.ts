import type { DeviceType } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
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
  /** The legs are chained, so that one's target is the next one's source. */
  cascade?: boolean;
} & ({ kind: "MM" | "GC" } | { kind: "GM"; journal: Role });

export type MirrorLeg = Extract<Leg, { kind: "MM" | "GC" }>;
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
  "enabled" | "not-enabled" | "source-silent" | "writes-held" | "copy-deferred" | "leftovers";

export interface Transition {
  /** The label, from which the csmcli action derives. */
  command: string;
  states: readonly State[];
  when?: Condition;
  steps: readonly Step[];
  /** What the session shows while the steps run. */
  during?: State;
  /** Where it settles. */
  next: State;
  /** The roles whose present data is lost. */
  overwrites?: readonly Role[];
  /** The role whose copy it relies on, so that the preview can say if that is unsound. */
  uses?: Role;
}

/** One arrangement that a session can be in, with the commands that lead out of it. */
export interface Route {
  id: string;
  phase: "defined" | "copying" | "available";
  /** Where the applications run. */
  host: Role;
  /** What copies, in order from the host. Once available: what stopped. */
  legs: readonly Leg[];
  /** The roles whose evidence decides Recoverable. */
  copies: readonly Role[];
  /** Point-in-time copies that may exist on this route. */
  flashes: readonly Link[];
  transitions: readonly Transition[];
}

export interface SessionType {
  code: string;
  name: string;
  summary: string;
  deviceTypes: readonly DeviceType[];
  /** In the order of a CSV file's columns. */
  roles: readonly Role[];
  rolePairs: readonly RolePair[];
  options: readonly OptionName[];
  /** The first is where a new session starts. */
  routes: readonly [Route, ...Route[]];
}
