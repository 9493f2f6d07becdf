/** Synchronous mirrors: host writes, the first copy and resynchronization. */
import { sameData, tear, type Image } from "@/simulator/data/image";
import { isFailed } from "@/simulator/system";
import { discard, keep } from "./kept-snapshots";
import { isConnected, partsOf, peerOf, unitOf, update } from "./model";
import type { Mirror, VolumeMirror, Xiv } from "./model";
import { store } from "./volumes";

/** Sends a host's write on to the slave, and says whether it got there. */
export function forward(xiv: Xiv, mirror: VolumeMirror, image: Image, mib: number): boolean {
  if (mirror.flow !== "synchronized") return false;
  const unit = unitOf(mirror);
  if (!isConnected(xiv, mirror) && !isLingering(unit)) {
    loseLink(unit);
    return false;
  }
  store(mirror.remote, image, mib);
  share(mirror);
  return true;
}

// Links fail over a moment, not in an instant. Only a group is sure to stop at one write.
const isLingering = ({ kind, local, remote }: Mirror) =>
  kind === "volume" && local.array.isLosingLink && !isFailed(remote.array.system);

export function loseLink(unit: Mirror) {
  update(unit, { flow: "stopped" });
  if (unit.kind === "volume") unit.local.array.isLosingLink = true;
}

function share(mirror: VolumeMirror) {
  mirror.shared = mirror.remote.image;
  const peer = peerOf(mirror);
  if (peer) peer.shared = mirror.shared;
}

/** The slave is of no use from now until the copy ends, so it first keeps what it has. */
export function startCopy(master: Mirror, slave: Mirror) {
  const parts = partsOf(master);
  for (const part of parts) {
    const peer = peerOf(part);
    part.totalMib = part.behindMib = Math.min(
      part.behindMib + (peer?.behindMib ?? 0),
      part.local.mib,
    );
  }
  update(slave, { behindMib: 0 });
  update(master, { flow: "copying" });
  const differing = parts.filter(
    ({ behindMib, local, remote }) => behindMib > 0 || !sameData(local.image, remote.image),
  );
  if (differing.length === 0) {
    finishCopy(master, slave);
    return;
  }
  if (slave.isConsistent) keep(slave, "last-consistent", Date.now());
  update(slave, { isConsistent: false });
  for (const { remote } of differing) store(remote, tear(remote.image), 0);
}

export function finishCopy(master: Mirror, slave: Mirror) {
  for (const part of partsOf(master)) {
    store(part.remote, part.local.image, 0);
    share(part);
  }
  for (const side of [master, slave]) {
    update(side, { firstCopy: "done", isConsistent: true });
    discard(side, "last-consistent");
  }
  update(master, { flow: "synchronized" });
}
