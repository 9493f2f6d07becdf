/** What remote copy does as time passes: background copies, cycles and Global Mirror's lag. */
import { shareFairly } from "@/simulator/bandwidth";
import { joins } from "@/simulator/faults";
import { isFailed } from "@/simulator/system";
import { beginPass, deliver, land } from "./data-flow";
import type { Relationship, Svc } from "./model";
import { isRunning, unitOf } from "./views";

const LAG_MS = 200;

/** The members of a group share one lag, which keeps their writes in order. Others each have their own. */
const lagOf = ({ group, master }: Relationship) => LAG_MS * (group ? 1 : 1 + (master.id % 3));

export function copyRelationships(svc: Svc, seconds: number) {
  const now = Date.now();
  const copying = [];
  for (const each of svc.relationships) {
    if (each.split || !isRunning(each) || isFailed(each.master.cluster.system)) continue;
    if (each.state !== "consistent_synchronized") copying.push(each);
    else if (each.inFlight.length > 0) land(each, now - lagOf(each));
  }
  send(svc, copying, seconds);
  for (const members of new Set(copying.map(unitOf))) {
    if (members.every(({ pass }) => pass?.left === 0)) members.forEach(endPass);
    const isDue = ({ pass, frozenAt, cycleSeconds }: Relationship) =>
      !pass && now >= frozenAt + cycleSeconds * 1000;
    if (members[0]?.isCycling && members.some(isDue)) members.forEach(beginPass);
  }
}

function send({ world }: Svc, copying: Relationship[], seconds: number) {
  const transfers = copying.flatMap(({ master, aux, pass }) => {
    if (!pass) return [];
    const amount = Math.min(pass.left, (master.bytes / world.copySeconds) * seconds);
    return [{ pass, amount, from: master.cluster.system.id, to: aux.cluster.system.id }];
  });
  for (const limit of world.faults.limits) {
    const onLink = transfers.filter(({ from, to }) => joins(limit, from, to));
    shareFairly(onLink, limit.mibPerSecond * 2 ** 20 * seconds);
  }
  for (const { pass, amount } of transfers) pass.left -= Math.ceil(amount);
}

function endPass(relationship: Relationship) {
  const { pass, primary, changed } = relationship;
  if (!pass) return;
  relationship.pass = undefined;
  if (relationship.isCycling) {
    deliver(relationship, pass.image, pass.bytes);
    relationship.frozenAt = pass.startedAt;
    relationship.state = "consistent_copying";
  } else {
    // The writes that came during the copy were mirrored as they came.
    deliver(relationship, relationship[primary].image, pass.bytes + changed[primary]);
    changed[primary] = 0;
    relationship.state = "consistent_synchronized";
  }
}
