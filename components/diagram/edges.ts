/** What a session's diagram says: one edge for each stretch of copying on the present route. */
import type { Tone } from "@/components/ui/tone";
import { type Role, siteOf } from "@/server/domain/roles";
import type { CopyKind, Link, RolePair } from "@/server/domain/session-types/definition";
import type { PairState, RolePairView } from "@/server/domain/views";

export const COPY_KINDS: Record<CopyKind, string> = {
  MM: "Metro Mirror",
  GC: "Global Copy",
  GM: "Global Mirror",
  FC: "FlashCopy",
};

/** How the line is drawn, which tells the conditions apart without colour. */
export type Flow = "flowing" | "still" | "idle" | "paused" | "broken" | "unknown";

export interface Edge extends Link {
  title: string;
  condition: string;
  tone: Tone;
  flow: Flow;
  progress: number | null;
}

type Look = Pick<Edge, "tone" | "flow" | "condition">;

const BROKEN: Look = { tone: "danger", flow: "broken", condition: "Broken" };
const UNKNOWN: Look = { tone: "unknown", flow: "unknown", condition: "Unknown" };

const MIRROR_LOOKS: Record<PairState, Look> = {
  Defined: { tone: "neutral", flow: "idle", condition: "Not started" },
  Preparing: { tone: "warning", flow: "flowing", condition: "Preparing" },
  Prepared: { tone: "ok", flow: "flowing", condition: "Prepared" },
  "Target Available": { tone: "neutral", flow: "paused", condition: "Failed over" },
  Suspended: { tone: "danger", flow: "paused", condition: "Suspended" },
  SuspendedInconsistent: { tone: "danger", flow: "paused", condition: "Inconsistent" },
};

const FLASH_LOOKS: typeof MIRROR_LOOKS = {
  ...MIRROR_LOOKS,
  Defined: { tone: "neutral", flow: "idle", condition: "Not flashed" },
  Prepared: { tone: "warning", flow: "idle", condition: "Ready to flash" },
  "Target Available": { tone: "ok", flow: "still", condition: "Flashed" },
};

function lookOf({ kind, state, stale, broken, copying }: RolePairView): Look {
  if (broken) return BROKEN;
  const look = (kind === "FC" ? FLASH_LOOKS : MIRROR_LOOKS)[state];
  // A stop is known from the target alone. That all is well takes the source's word.
  if (stale && (look.flow === "flowing" || look.flow === "still")) return UNKNOWN;
  return look.flow === "still" && copying
    ? { ...look, flow: "flowing", condition: "Copying" }
    : look;
}

function edgeOf(pair: RolePairView): Edge {
  const look = lookOf(pair);
  const catchingUp = look.flow === "flowing" && pair.state !== "Prepared";
  const { from, to, kind, progress } = pair;
  return { from, to, title: COPY_KINDS[kind], ...look, progress: catchingUp ? progress : null };
}

/** Where arrays keep the groups there is no journal, and data takes the Global Mirror pair itself. */
const isLogical = ({ kind, to }: RolePair) => kind === "GM" && to.startsWith("J");

/** The pairs that data takes outward from H1 by its longest way, reaching each role once. */
export function outward<Pair extends RolePair>(rolePairs: readonly Pair[]): Pair[] {
  const taken: Pair[] = [];
  const follow = (role: Role) => {
    for (const pair of rolePairs.filter((one) => one.from === role && !isLogical(one))) {
      if (siteOf(pair.to) < siteOf(role) || taken.some(({ to }) => to === pair.to)) continue;
      taken.push(pair);
      follow(pair.to);
    }
  };
  follow("H1");
  return taken;
}

/** Those in use and the FlashCopy pairs that wait on them; before a Start, those that it will use. */
function drawnOf(rolePairs: readonly RolePairView[]): RolePairView[] {
  const active = rolePairs.filter((pair) => pair.active);
  const used = active.length > 0 ? active : outward(rolePairs);
  const isFed = (role: Role) => used.some(({ to }) => to === role);
  const isWaiting = ({ kind, from }: RolePairView) =>
    kind === "FC" && from.startsWith("I") && isFed(from);
  const isPlanned = (pair: RolePairView) =>
    active.length === 0 && isLogical(pair) && partsOf(pair, used) !== undefined;
  return rolePairs.filter((pair) => used.includes(pair) || isWaiting(pair) || isPlanned(pair));
}

function partsOf(mirror: RolePairView, rolePairs: readonly RolePairView[]) {
  const journal = rolePairs.find(({ kind, to }) => kind === "FC" && to === mirror.to);
  const copy = rolePairs.find(
    ({ kind, from, to }) => kind === "GC" && from === mirror.from && to === journal?.from,
  );
  return journal && copy && { journal, copy };
}

/**
 * A DS Global Mirror role pair is logical: its data travels by a Global Copy pair, and from there by
 * FlashCopy to the journal. It is drawn as those two, under its own name unless it lacks a journal.
 */
export function edgesOf(rolePairs: readonly RolePairView[]): Edge[] {
  const drawn = drawnOf(rolePairs);
  const edges = new Map(
    drawn.filter((pair) => !isLogical(pair)).map((pair) => [pair, edgeOf(pair)]),
  );
  for (const mirror of drawn.filter(isLogical)) {
    const parts = partsOf(mirror, drawn);
    if (!parts) continue;
    const { copy, journal } = parts;
    if (journal.state !== "Defined" || copy.state === "Defined") {
      edges.set(copy, edgeOf({ ...mirror, to: copy.to, broken: mirror.broken || copy.broken }));
    }
    edges.set(journal, { ...edgeOf(journal), title: "Journal", ...journalLook(mirror) });
  }
  return [...edges.values()];
}

/** A journal keeps its last group whatever happens upstream, which is what Recover relies on. */
function journalLook(mirror: RolePairView): Look {
  const { state, recoverable } = mirror;
  if (state === "Defined") return MIRROR_LOOKS.Defined;
  if (state === "Target Available") return { ...MIRROR_LOOKS.Defined, condition: "Idle" };
  if (recoverable.verdict === "Unknown") return UNKNOWN;
  if (recoverable.verdict === "No")
    return { ...MIRROR_LOOKS.Defined, condition: "No usable group" };
  return state === "Prepared" && lookOf(mirror).flow === "flowing"
    ? { tone: "ok", flow: "flowing", condition: "Forming groups" }
    : { tone: "ok", flow: "still", condition: "Holds a group" };
}

/** Snapshots have no role, and are drawn where a FlashCopy's target would be. */
export const TO_SNAPSHOTS = { from: "H1", to: "T1" } as const;

/** `groups` is null while the array is silent. */
export function snapshotEdge(groups: number | null): Edge {
  const taken: Look = { tone: "ok", flow: "still", condition: "Taken" };
  const none: Look = { ...MIRROR_LOOKS.Defined, condition: "None taken" };
  const look = groups === null ? UNKNOWN : groups > 0 ? taken : none;
  return { ...TO_SNAPSHOTS, title: "Snapshots", ...look, progress: null };
}

export const conditionOf = ({ condition, progress }: Edge) =>
  progress === null ? condition : `${condition} · ${Math.floor(progress)}%`;
