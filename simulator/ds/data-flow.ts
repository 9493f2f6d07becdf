/** How data reaches a volume, and what that means for the copies made from it. */
import { tear, type Image } from "@/simulator/data/image";
import type { WriteOutcome } from "@/simulator/family";
import { isFailed } from "@/simulator/system";
import { isHeld } from "./holds";
import type { Ds, PairOptions, Primary, Volume } from "./model";
import { secondaryOf, trySending } from "./records";

export function whyUnwritable(volume: Volume): string | undefined {
  if (isFailed(volume.lss.system)) return "its system has failed";
  if (volume.secondary) return "it is the secondary of a pair";
  if (volume.flashedFrom?.inhibitTarget) return "it is a write-inhibited FlashCopy target";
  return undefined;
}

export function hostWrite(ds: Ds, volume: Volume, image: Image): WriteOutcome {
  const refused = whyUnwritable(volume);
  if (refused) return { refused };
  for (const pair of volume.primaries) if (pair.state !== "Suspended") trySending(ds, pair);
  if (isHeld(volume)) return "held";
  store(ds, volume, image, 1, { mirrored: true });
  return "written";
}

/** Changes `tracks` tracks of a volume. Unless `mirrored`, its duplex pair must catch up later. */
export function store(
  ds: Ds,
  volume: Volume,
  image: Image,
  tracks: number,
  { mirrored } = { mirrored: false },
) {
  volume.image = image;
  for (const flash of volume.flashes) flash.changed += tracks;
  if (volume.flashedFrom) volume.flashedFrom.changed += tracks;
  for (const pair of volume.primaries) {
    if (mirrored && pair.state === "Full Duplex") deliver(ds, pair, image, tracks);
    else fallBehind(ds, pair, tracks);
  }
}

export function deliver(ds: Ds, pair: Primary, image: Image, tracks: number) {
  store(ds, pair.peer, pair.isDiverged ? tear(image) : image, tracks);
}

function fallBehind(ds: Ds, pair: Primary, tracks: number) {
  pair.outOfSync = Math.min(pair.outOfSync + Math.max(tracks, 1), pair.volume.tracks);
  pair.isHot = true;
  if (pair.state === "Full Duplex" && trySending(ds, pair)) setState(pair, "Copy Pending");
  if (pair.state === "Copy Pending") ds.copying.add(pair);
}

export function setState(pair: Primary, state: "Copy Pending" | "Full Duplex") {
  pair.state = state;
  const secondary = secondaryOf(pair.volume, pair.peer);
  if (secondary) secondary.state = state;
}

/** Starts sending a pair's out-of-sync tracks. The target is of no use until they have all come. */
export function startCopy(ds: Ds, pair: Primary, options: PairOptions) {
  const { volume, peer } = pair;
  pair.options = options;
  pair.state = "Copy Pending";
  pair.suspension = undefined;
  pair.isFailedOver = false;
  pair.drain = undefined;
  pair.firstPassLeft = pair.outOfSync = Math.min(pair.outOfSync, volume.tracks);
  peer.secondary = { volume: peer, peer: volume, options, state: "Copy Pending" };
  if (pair.outOfSync > 0) store(ds, peer, tear(peer.image), 1);
  ds.copying.add(pair);
}
