/** What a session's diagram says: one edge for each stretch of copying on the present route. */
import type { Tone } from "@/components/ui/tone";
import type { CopyKind, Link } from "@/server/domain/session-types/definition";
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
  "Target Available": { tone: "ok", flow: "still", condition: "Target Available" },
};

function lookOf({ kind, state, stale, broken, copying }: RolePairView): Look {
  if (broken) return BROKEN;
  const look = (kind === "FC" ? FLASH_LOOKS : MIRROR_LOOKS)[state];
  // A stop is known from the target alone. That all is well takes the source's word.
  if (stale && (look.flow === "flowing" || look.flow === "still")) return UNKNOWN;
  return look.flow === "still" && copying ? { ...look, flow: "flowing" } : look;
}

function edgeOf(pair: RolePairView): Edge {
  const look = lookOf(pair);
  const catchingUp = look.flow === "flowing" && pair.state !== "Prepared";
  const { from, to, kind, progress } = pair;
  return { from, to, title: COPY_KINDS[kind], ...look, progress: catchingUp ? progress : null };
}

const joins = (pair: Link, a: string, b: string) =>
  (pair.from === a && pair.to === b) || (pair.from === b && pair.to === a);

/**
 * A Global Mirror role pair is logical: its data travels by a Global Copy pair, and from there by
 * FlashCopy to the journal. It is drawn as those two, under its own name once it has started.
 */
export function edgesOf(rolePairs: readonly RolePairView[]): Edge[] {
  const edges = new Map(
    rolePairs
      .filter(({ active, kind }) => active && kind !== "GM")
      .map((pair) => [pair, edgeOf(pair)]),
  );
  for (const mirror of rolePairs.filter(({ active, kind }) => active && kind === "GM")) {
    const journal = rolePairs.find(({ kind, to }) => kind === "FC" && to === mirror.to);
    const copy = rolePairs.find(
      (pair) => pair.kind === "GC" && joins(pair, mirror.from, journal?.from ?? ""),
    );
    if (!journal || !copy) continue;
    const copyOnly = mirror.state === "Defined" && copy.state !== "Defined";
    const whole = edgeOf({
      ...mirror,
      broken: mirror.broken || copy.broken,
      progress: mirror.progress ?? copy.progress,
    });
    edges.set(copy, copyOnly ? edgeOf(copy) : { ...whole, to: journal.from });
    const kept = journalLook(mirror, journal);
    edges.set(journal, {
      from: journal.from,
      to: journal.to,
      title: "Journal",
      progress: null,
      ...kept,
    });
  }
  return [...edges.values()];
}

/** A journal keeps its last group whatever happens upstream, which is what Recover relies on. */
function journalLook(mirror: RolePairView, journal: RolePairView): Look {
  if (journal.broken || journal.stale) return lookOf(journal);
  if (mirror.recoverable.verdict === "Unknown") return UNKNOWN;
  if (mirror.recoverable.verdict === "No")
    return { tone: "neutral", flow: "idle", condition: "No usable group" };
  return lookOf(mirror).flow === "flowing" && mirror.state === "Prepared"
    ? { tone: "ok", flow: "flowing", condition: "Forming groups" }
    : { tone: "ok", flow: "still", condition: "Holds a group" };
}

export const conditionOf = ({ condition, progress }: Edge) =>
  progress === null ? condition : `${condition} · ${Math.floor(progress)}%`;
