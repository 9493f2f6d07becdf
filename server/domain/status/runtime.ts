/** What a session must remember across a restart, because the arrays cannot tell it. */
import type { LssId } from "@/server/domain/ids";
import type { GroupAddress, GroupTuning } from "@/server/domain/readings";
import type { Role } from "@/server/domain/roles";
import type { Link, State } from "@/server/domain/session-types/definition";
import { DEFINED } from "@/server/domain/session-types/recipes";
import type { LastSwap, Recoverability } from "@/server/domain/views";

/** A step is working on the pairs, so their stopping is no surprise. */
interface Changing {
  kind: "changing";
}

interface Copying {
  kind: "copying";
}

/** Every pair was in sync at `seenAt`, so none can have failed earlier. */
export interface Mirroring {
  kind: "mirroring";
  seenAt: number;
  holdMs: number | null;
}

/** A copy that has stopped changing. */
export interface Image extends Recoverability {
  kind: "image";
  /** Just frozen: the next reading must show that nothing had stopped some other way. */
  unconfirmed?: boolean;
  /** Lockstep failed it over. */
  opened?: boolean;
  /** A FlashCopy without background copy, which lasts only as long as its relationship. */
  dependent?: boolean;
}

export interface Journal extends Recoverability {
  kind: "journal";
  /** The last group seen committed on every volume. */
  sequence: number | null;
  /** How many new groups must be seen before one is trusted. */
  awaited: number;
  /** The master may be forming groups. */
  forming: boolean;
}

/** What the target of a group that the arrays keep last said. */
export interface Kept extends Recoverability {
  kind: "kept";
  /** Pairs are joining the group, or have: the image of that time is not one of them all. */
  awaits: "join" | number | null;
  /** The link and the target were not lost together, so a mirror may have resumed unseen. */
  lostApart?: boolean;
}

/** What is known of the data in one role. */
export type Evidence = Changing | Copying | Mirroring | Image | Journal | Kept;

/** Writes to a link's sources may be held, and Lockstep has yet to release them. */
export interface Hold {
  link: Link;
  /** The hold policy leaves it to Release I/O until then, when the array's timer ends it. */
  keptUntil: number | null;
}

export interface Group extends GroupAddress {
  subordinates: LssId[];
  /** What the master was last started with; null before that. */
  tuning: GroupTuning | null;
}

export interface SwapRuntime {
  /** The hosts that have the session's volumes. One that falls silent stays. */
  hosts: string[];
  /** Those that an administrator took out of it. */
  excluded: string[];
  /** Counts the times that the mirror has come into sync, so that an old report is known as old. */
  epoch: number;
  /** The mirror has not been copying since it was last in sync. */
  wasInSync: boolean;
  disabledBecause: string | null;
  /** A swap that hosts may have heard of, until each has said how it ended. */
  attempt: {
    id: string;
    unplanned: boolean; /** Some host may have been told to resume on the targets. */
    committing?: boolean;
  } | null;
  last: LastSwap | null;
}

export interface Runtime {
  route: string;
  /** The last state seen, which stands while the arrays are silent. */
  state: State;
  /** Enable Copy has been given. */
  enabled: boolean;
  /** The Start that copy sets added later are started with. */
  startedBy: string | null;
  /** Terminate could not reach every array. */
  leftovers: boolean;
  evidence: Partial<Record<Role, Evidence>>;
  hold: Hold | null;
  /** By the role that Global Mirror copies from. */
  groups: Partial<Record<Role, Group>>;
  /** Those that the last command left, so that one which the array deletes is missed. */
  snapshotGroups: {
    id: string;
    name: string; /** Copied from a modified group, which the array forgets. */
    tainted?: boolean;
  }[];
  swap: SwapRuntime;
  /** From a replica or a backup, and not yet borne out by the arrays. Only Terminate may run. */
  unverified?: { reason: string; midCommand: boolean };
}

export const newRuntime = (): Runtime => ({
  route: DEFINED.id,
  state: "Defined",
  enabled: false,
  startedBy: null,
  leftovers: false,
  evidence: {},
  hold: null,
  groups: {},
  snapshotGroups: [],
  swap: {
    hosts: [],
    excluded: [],
    epoch: 0,
    wasInSync: false,
    disabledBecause: null,
    attempt: null,
    last: null,
  },
});

export const yes = (reason: string, at: number | null): Recoverability => ({
  verdict: "Yes",
  reason,
  at,
});
export const no = (reason: string): Recoverability => ({ verdict: "No", reason, at: null });
export const unknown = (reason: string): Recoverability => ({
  verdict: "Unknown",
  reason,
  at: null,
});

export const image = ({ verdict, reason, at }: Recoverability): Image => ({
  kind: "image",
  verdict,
  reason,
  at,
});

/** A mirror in this condition holds writes if it breaks, so it must be watched. */
export const isArmed = (evidence: Evidence | undefined): evidence is Copying | Mirroring =>
  evidence?.kind === "copying" || evidence?.kind === "mirroring";
