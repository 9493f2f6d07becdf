/** The state of the hosts: plain data. The modules beside this one hold the rules. */
import { BadInput } from "@/simulator/errors";
import { draw } from "@/simulator/random";
import type { HostEntry } from "./estate";

export const FAILURE_POINTS = ["load", "validate", "quiesce", "swap"] as const;
export type FailurePoint = (typeof FAILURE_POINTS)[number];
export type Side = "source" | "target";

export interface Host {
  name: string;
  type: HostEntry["type"];
  site: string;
  username: string;
  password: string;
  freezes: boolean;
  memberNames: string[];
  failedLogins: number;
  isFailed: boolean;
  isMuted: boolean;
  faults: { member: string; at: FailurePoint }[];
  configs: Map<string, Config>;
  /** By configuration, whether or not it is loaded. */
  memories: Map<string, Memory>;
}

/** What outlasts the unloading of a configuration. */
export interface Memory {
  members: Member[];
  endedSwaps: string[];
}

export interface Member {
  name: string;
  isLoaded: boolean;
  isQuiesced: boolean;
  isPartitioned: boolean;
  failure?: string;
  /** The volumes that it last swapped to. */
  swappedTo?: ReadonlySet<string>;
  on: Side;
  /** How many of the applications' writes it has issued. */
  writes: number;
}

/** `members` and `endedSwaps` are those of its memory. */
export interface Config extends Memory {
  id: string;
  name: string;
  revision: string;
  /** Each source's target. */
  pairs: Map<string, string>;
  targets: Set<string>;
  awaitsSwap: boolean;
  freeze: "release" | "hold" | null;
  timeOutMs: number;
  swap?: Swap;
  /** A write that has failed, and waits for a swap. */
  ioFailure?: { volume: string; at: number };
  frozeAt?: number;
}

export interface Swap {
  id: string;
  phase: "held" | "done" | "backed-out" | "timed-out";
  beganAt: number;
  heardAt: number;
  endedAt?: number;
}

export const writersOf = ({ members }: Config) =>
  members.filter(({ isPartitioned }) => !isPartitioned);

export const isHeld = (config: Config) => config.swap?.phase === "held";

export const isQuiesced = (config: Config) => writersOf(config).some((member) => member.isQuiesced);

export function buildHosts(entries: HostEntry[], seed: number): Host[] {
  const twice = entries.find(({ name }, at) => entries.findIndex((one) => one.name === name) < at);
  if (twice) throw new BadInput(`The estate is not valid. It lists ${twice.name} twice.`);
  return entries.map((entry) => ({
    name: entry.name,
    type: entry.type,
    site: entry.site,
    username: entry.username,
    password: entry.password ?? `sim-${draw(seed, entry.name).toString(36)}`,
    freezes: entry.type === "zos" && entry.freezes,
    memberNames: entry.type === "zos" ? entry.members : [entry.name],
    failedLogins: 0,
    isFailed: false,
    isMuted: false,
    faults: [],
    configs: new Map(),
    memories: new Map(),
  }));
}
