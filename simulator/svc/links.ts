/** Partnerships, and what losing and regaining one does to relationships. */
import { isLinked } from "@/simulator/faults";
import { halt } from "./data-flow";
import { SIDES, type Cluster, type Relationship, type Svc } from "./model";
import { removeGroup, removeRelationship } from "./relationships";
import { isGroupKnownAt, isKnownAt, progressOf, unitOf } from "./views";

export function partnershipOf(svc: Svc, here: Cluster, there: Cluster) {
  if (here.stopped.has(there)) return "fully_configured_stopped";
  if (!isLinked(svc.world.faults, here, there)) return "not_present";
  return there.stopped.has(here) ? "fully_configured_remote_stopped" : "fully_configured";
}

/** Brings the relationships up to date with the links. It is cheap if no link has changed. */
export function watchLinks(svc: Svc) {
  for (const here of svc.clusters.values()) {
    for (const there of svc.clusters.values()) {
      if (here === there) continue;
      const isDown = partnershipOf(svc, here, there) !== "fully_configured";
      if (isDown === here.unreachable.has(there)) continue;
      const affected = [...svc.relationships].filter(
        ({ master, aux }) => master.cluster === here && aux.cluster === there,
      );
      if (isDown) {
        here.unreachable.add(there);
        disconnect(affected);
      } else {
        here.unreachable.delete(there);
        reconnect(svc, affected);
        dropDeletedGroups(here, there);
      }
    }
  }
}

function disconnect(relationships: Relationship[]) {
  for (const each of relationships) {
    each.split = { wasIdling: each.state === "idling", progress: progressOf(each) };
    if (each.state === "consistent_synchronized")
      each.frozenAt = each.inFlight[0]?.at ?? Date.now();
  }
  for (const each of relationships) {
    if (each.inFlight.length > 0 || each.state === "consistent_copying") halt(unitOf(each));
  }
}

function reconnect(svc: Svc, relationships: Relationship[]) {
  for (const each of relationships) {
    each.split = undefined;
    if (!SIDES.every((side) => isKnownAt(each, side))) removeRelationship(svc, each, "master");
  }
}

function dropDeletedGroups(here: Cluster, there: Cluster) {
  for (const group of here.groups.values()) {
    if (group.master === there && !isGroupKnownAt(group, "master")) removeGroup(group, "aux");
    if (group.aux === there && !isGroupKnownAt(group, "aux")) removeGroup(group, "master");
  }
}
