/** Background copying between arrays, within the links' bandwidth. */
import { shareFairly } from "@/simulator/bandwidth";
import { sameData, tear } from "@/simulator/data/image";
import { joins } from "@/simulator/faults";
import { isFailed } from "@/simulator/system";
import { deliver, setState, store } from "./data-flow";
import { FB_TRACK_BYTES } from "./inventory";
import type { Ds, Primary } from "./model";
import { pause, trySending } from "./records";

interface Transfer {
  pair: Primary;
  /** In tracks. */
  amount: number;
}

export function copyPairs(ds: Ds, seconds: number) {
  if (ds.copying.size === 0) return;
  const transfers: Transfer[] = [];
  for (const pair of ds.copying) {
    const { volume, drain } = pair;
    // A drained pair sends nothing more until its journal has the group.
    if (isFailed(volume.lss.system) || !trySending(ds, pair) || drain?.left === 0) continue;
    const atFullSpeed = (volume.tracks / ds.world.copySeconds) * seconds;
    transfers.push({ pair, amount: Math.min(drain?.left ?? pair.outOfSync, atFullSpeed) });
  }
  for (const limit of ds.world.faults.limits) {
    const onLink = transfers.filter(({ pair: { path } }) =>
      joins(limit, path.source.system.id, path.target.system.id),
    );
    shareFairly(onLink, ((limit.mibPerSecond * 2 ** 20) / FB_TRACK_BYTES) * seconds);
  }
  for (const { pair, amount } of transfers) send(ds, pair, amount);
}

function send(ds: Ds, pair: Primary, tracks: number) {
  const { volume, peer, drain, isHot } = pair;
  const remaining = (of: number) => Math.max(0, Math.min(of - tracks, pair.outOfSync));
  pair.isHot = false;
  pair.outOfSync = remaining(pair.outOfSync);
  if (pair.firstPassLeft !== undefined) {
    pair.firstPassLeft = remaining(pair.firstPassLeft) || undefined;
  }
  if (drain) drain.left = remaining(drain.left);

  if ((drain?.left ?? pair.outOfSync) > 0) {
    if (tracks > 0) store(ds, peer, tear(peer.image), tracks);
  } else if (drain) {
    deliver(ds, pair, drain.image, tracks);
  } else if (pair.options.type === "gcp" && isHot) {
    // Global Copy sends tracks in no order, so a busy volume's copy is always a little wrong.
    pair.outOfSync = 1;
    deliver(ds, pair, tear(volume.image), tracks);
  } else {
    if (tracks > 0 || !sameData(peer.image, volume.image)) deliver(ds, pair, volume.image, tracks);
    ds.copying.delete(pair);
    if (pair.options.type === "mmir") setState(pair, "Full Duplex");
    if (pair.options.suspendWhenSynced) pause(ds, pair);
  }
}
