/** Replication that runs on the arrays and belongs to no session. */
import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { Pace } from "@/server/domain/kept-groups";
import type { Reading } from "@/server/domain/readings";
import type { RoleVolumes } from "@/server/domain/roles";
import { count } from "@/server/domain/words";

interface Kind {
  name: string;
  /** The session types that it fits, the usual one first. */
  types: readonly [string, ...string[]];
  /** The command whose route it is already on. */
  start: string;
}

const START = "Start H1->H2";

export const KINDS = {
  metro: { name: "Metro Mirror", types: ["mmfofb", "mmsd", "hs"], start: START },
  copy: { name: "Global Copy", types: ["mmfofb", "mmsd"], start: "StartGC H1->H2" },
  global: { name: "Global Mirror", types: ["gmfofb", "gmsd"], start: START },
  cascade: { name: "Metro Global Mirror", types: ["mgm"], start: "Start H1->H2->H3" },
  svcMetro: { name: "Metro Mirror", types: ["mmfofb", "mmsd"], start: START },
  svcGlobal: { name: "Global Mirror", types: ["gmfofbsvc", "gmsdsvc"], start: START },
  xivMetro: { name: "Metro Mirror", types: ["mmfofbxiv"], start: START },
  xivGlobal: { name: "Global Mirror", types: ["gmfofbxiv"], start: START },
} as const satisfies Record<string, Kind>;

/** Worst first. */
export const FLOWS = ["Stopped", "Catching up", "Running"] as const;
export type Flow = (typeof FLOWS)[number];

export const worse = (one: Flow, other: Flow) =>
  FLOWS.indexOf(one) < FLOWS.indexOf(other) ? one : other;

/** Pairs that their arrays treat as one. */
export interface Found {
  kind: keyof typeof KINDS;
  /** What it is on the arrays: "LSS 10 to 10", "group payroll". */
  name: string;
  /** From the source on. */
  systems: SystemId[];
  copySets: RoleVolumes[];
  flow: Flow;
  /** Why it cannot be taken over, apart from its flow. */
  obstacle: string | null;
  /** The arrays' own group: an SVC's or XIV's name for it, or a Global Mirror's session number. */
  group?: string | number;
  pace?: Pace | null;
}

export interface Estate {
  /** Of the systems that answer. */
  readings: ReadonlyMap<SystemId, Reading>;
  isHeld: (volume: VolumeId) => boolean;
}

export const unheard = (system: string) => `${system} does not answer, or has not been added.`;

export const partlyOthers = (volumes: number) =>
  `The group also holds ${count(volumes, "volume")} of a session, or copied in another way.`;

export const obstacleOf = ({ obstacle, flow }: Found) =>
  obstacle ??
  (flow === "Stopped"
    ? "Some pairs have stopped, and resuming them overwrites their targets. Resume them on the arrays first."
    : null);

/** Why several cannot make one session. */
export function clashOf([first, ...rest]: Found[]): string | null {
  if (!first) return null;
  if (rest.some(({ kind }) => kind !== first.kind)) return "They are not of one kind.";
  const groups = new Set([first, ...rest].flatMap(({ group }) => group ?? []));
  return groups.size > 1 ? "They are in different groups on the arrays." : null;
}
