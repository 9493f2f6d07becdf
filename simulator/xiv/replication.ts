/** What mirrors do by themselves: notice links and partners, and copy within the bandwidth. */
import { shareFairly } from "@/simulator/bandwidth";
import { joins } from "@/simulator/faults";
import { areLinked, isConnected, partsOf, peerOf, unitOf, update } from "./model";
import type { Mirror, VolumeMirror, Xiv } from "./model";
import { cancelJob, finishJob, isJobDue, startJob } from "./sync-jobs";
import { finishCopy, loseLink, startCopy } from "./synchronous";
import { store } from "./volumes";

function* unitsOf(xiv: Xiv) {
  for (const { mirrors } of xiv.arrays) {
    for (const mirror of mirrors) if (unitOf(mirror) === mirror) yield mirror;
  }
}

export function stop(master: Mirror, error: Mirror["error"]) {
  if (master.async) cancelJob(master);
  update(master, { isActive: false, flow: "stopped", error });
}

/** Brings every record up to date with its link and its partner. It takes no time. */
export function settle(xiv: Xiv) {
  xiv.settledLinks = linksOf(xiv);
  for (const unit of unitsOf(xiv)) {
    if (isConnected(xiv, unit)) meetPartner(xiv, unit);
    else if (unit.flow !== "stopped") {
      loseLink(unit);
      if (unit.kind === "volume") xiv.world.interleave();
    }
  }
  for (const array of xiv.arrays) array.isLosingLink = false;
}

const linksOf = (xiv: Xiv) =>
  xiv.arrays.map((one) => xiv.arrays.map((other) => areLinked(xiv, one, other))).join();

/** So that a command does not have to wait for a tick to see a link come or go. */
export function noticeLinks(xiv: Xiv) {
  if (linksOf(xiv) !== xiv.settledLinks) settle(xiv);
}

/** Tells the other side what a command did to a unit, if it can be reached. */
export function announce(xiv: Xiv, unit: Mirror) {
  if (!isConnected(xiv, unit)) return;
  for (const side of [unit, peerOf(unit)]) if (side) meetPartner(xiv, side);
}

function meetPartner(xiv: Xiv, unit: Mirror) {
  const peer = peerOf(unit);
  if (!peer || (unit.role === "Master" && peer.role === "Master" && unit.isActive)) {
    if (unit.error === "No_Error") stop(unit, "Configuration_Error");
    return;
  }
  if (unit.role === "Slave") return;
  if (peer.role === "Slave" && peer.isActive !== unit.isActive) {
    update(peer, { isActive: unit.isActive });
  }
  if (!unit.isActive) return;
  if (unit.firstCopy === "unstarted") {
    xiv.fullCopies += partsOf(unit).length;
    for (const side of [unit, peer]) update(side, { firstCopy: "copying" });
  }
  if (!unit.async) {
    if (unit.flow === "stopped") startCopy(unit, peer);
  } else if (isJobDue(unit.async)) {
    startJob(unit, peer);
    if (unit.kind === "volume") xiv.world.interleave();
  }
}

export const leftMibOf = ({ async, behindMib }: Mirror) => async?.job?.leftMib ?? behindMib;

export function copy(xiv: Xiv, seconds: number) {
  const busy = [...unitsOf(xiv)].filter(
    (unit) =>
      (unit.flow === "copying" || unit.async?.job) &&
      isConnected(xiv, unit) &&
      peerOf(unit)?.role === "Slave",
  );
  const transfers = busy.flatMap(partsOf).map((part) => ({
    part,
    amount: Math.min(leftMibOf(part), (part.local.mib / xiv.world.copySeconds) * seconds),
  }));
  for (const limit of xiv.world.faults.limits) {
    const onLink = transfers.filter(({ part: { local, remote } }) =>
      joins(limit, local.array.system.id, remote.array.system.id),
    );
    shareFairly(onLink, limit.mibPerSecond * seconds);
  }
  for (const { part, amount } of transfers) send(part, amount);

  for (const unit of busy) {
    const slave = peerOf(unit);
    if (!slave || partsOf(unit).some((part) => leftMibOf(part) > 0)) continue;
    if (unit.async) finishJob(unit, slave);
    else finishCopy(unit, slave);
  }
}

function send(part: VolumeMirror, mib: number) {
  if (part.async?.job) part.async.job.leftMib -= mib;
  else part.behindMib -= mib;
  store(part.remote, part.remote.image, mib);
}
