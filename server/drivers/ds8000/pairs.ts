/** Reads `lspprc`, which for a full array is 14 MB in every poll. */
import { lssOf, volumeId, type LssId, type SystemId, type VolumeId } from "@/server/domain/ids";
import type { Mirror, Reading, StopCause } from "@/server/domain/readings";
import { unreadable, type Fields } from "@/server/drivers/fields";
import type { NameReader } from "./names";
import type { Listing } from "./replies";

type Pairs = Pick<Reading, "asSource" | "asTarget">;

/** A reason that is not listed here proves nothing, so a new spelling can only cost a Yes. */
const CAUSES: [RegExp, StopCause][] = [
  [/host.?source|update.?target/i, "paused"],
  [/freeze/i, "freeze"],
  [/internal|power|simplex|host.?target/i, "fault"],
];

export const milliseconds = (seconds: number | undefined) => (seconds ? seconds * 1000 : null);

function stopOf(row: Fields, state: string): Mirror["stop"] {
  // A copy, since a slice would keep the whole listing alive.
  const words = structuredClone(row.optional("Reason") ?? state);
  const cause = CAUSES.find(([pattern]) => pattern.test(words))?.[1] ?? "unknown";
  return { cause, words, at: Date.parse(row.optional("Date Suspended") ?? "") || null };
}

function factsIn(row: Fields) {
  const words = row.text("State");
  const state = /full.?duplex/i.test(words)
    ? "synced"
    : /pending/i.test(words)
      ? "copying"
      : "suspended";
  // An empty count proves a drained copy, so a missing column must not read as one.
  if (!row.has("Out Of Sync Tracks")) throw unreadable("lspprc", "it gives no track count");
  return {
    saysTarget: /^target/i.test(words),
    synchronous: /metro/i.test(row.text("Type")),
    state,
    stop: state === "suspended" ? stopOf(row, words) : null,
    outOfSyncTracks: row.number("Out Of Sync Tracks") ?? 0,
    firstPassDone: state === "synced" || row.isOn("First Pass Status"),
    holdMs: row.isOn("PPRC CG") ? milliseconds(row.number("Timeout")) : null,
  } as const;
}

export class PairReader {
  /** A healthy Metro Mirror lists the very same text each time, which need not be read again. */
  #last: { digest: string; pairs: Pairs } | undefined;
  /** What the IDs of this system's volumes start with. */
  readonly #own: string;

  constructor(
    system: SystemId,
    private readonly names: NameReader,
  ) {
    this.#own = volumeId(system, "");
  }

  /** `holdOf` is asked only where the listing does not give the hold, as on older code. */
  async read(listing: Listing, holdOf: (lss: LssId) => Promise<number | null>): Promise<Pairs> {
    if (listing.has("PPRC CG")) {
      const digest = listing.digest();
      if (this.#last?.digest !== digest)
        this.#last = { digest, pairs: await this.#pairsIn(listing) };
      return this.#last.pairs;
    }
    this.#last = undefined;
    const [pairs, holds] = [await this.#pairsIn(listing), new Map<LssId, number | null>()];
    for (const mirror of pairs.asSource.values()) {
      if (!mirror.synchronous) continue;
      const lss = lssOf(mirror.source);
      if (!holds.has(lss)) holds.set(lss, await holdOf(lss));
      mirror.holdMs = holds.get(lss) ?? null;
    }
    return pairs;
  }

  async #pairsIn(listing: Listing): Promise<Pairs> {
    const [asSource, asTarget] = [new Map<VolumeId, Mirror>(), new Map<VolumeId, Mirror>()];
    await listing.eachAlike(factsIn, (id, facts) => {
      const { source, target } = this.names.pair(id);
      const { synchronous, state, stop, outOfSyncTracks, firstPassDone, holdMs } = facts;
      const isTarget =
        !source.startsWith(this.#own) || (facts.saysTarget && target.startsWith(this.#own));
      const mirror = {
        source,
        target,
        synchronous,
        state,
        stop,
        outOfSyncTracks,
        firstPassDone,
        holdMs,
      };
      (isTarget ? asTarget : asSource).set(target, mirror);
    });
    return { asSource, asTarget };
  }
}
