/** The systems' objects as the simulator's status shows them. Each system tells its own view. */
import { flashProgressOf, flashStatusOf } from "./flash-states";
import type { Cluster } from "./model";
import { inOrder } from "./names";
import { groupAt, membersAt, primaryAt, progressOf, sideOf, sideOfGroup, stateAt } from "./views";

export const describeObjects = (clusters: Cluster[]) => ({
  relationships: clusters.flatMap(describeRelationships),
  groups: clusters.flatMap(describeGroups),
  mappings: clusters.flatMap(describeMappings),
  flashGroups: clusters.flatMap(({ system, flashGroups }) =>
    inOrder(flashGroups).map(({ name, members }) => ({
      system: system.id,
      name,
      state: flashStatusOf(members),
      members: members.map(({ name, source, target }) => ({
        name,
        source: source.elementId,
        target: target.elementId,
      })),
    })),
  ),
});

const describeRelationships = (cluster: Cluster) =>
  inOrder(cluster.relationships).map((relationship) => {
    const side = sideOf(relationship, cluster);
    return {
      system: cluster.system.id,
      name: relationship.name,
      master: relationship.master.elementId,
      aux: relationship.aux.elementId,
      group: groupAt(relationship, side)?.name,
      state: stateAt(relationship, side),
      primary: primaryAt(relationship, side),
      copyType: relationship.copyType,
      cycling: relationship.isCycling,
      progress: progressOf(relationship),
    };
  });

const describeGroups = (cluster: Cluster) =>
  inOrder(cluster.groups).map((group) => {
    const side = sideOfGroup(group, cluster);
    const members = membersAt(group, side);
    const [first] = members;
    return {
      system: cluster.system.id,
      name: group.name,
      state: first ? stateAt(first, side) : "empty",
      primary: first && primaryAt(first, side),
      members: members.map(({ name, master, aux }) => ({
        name,
        master: master.elementId,
        aux: aux.elementId,
      })),
    };
  });

const describeMappings = ({ system, mappings }: Cluster) =>
  inOrder(mappings).map((mapping) => ({
    system: system.id,
    name: mapping.name,
    source: mapping.source.elementId,
    target: mapping.target.elementId,
    group: mapping.group?.name,
    state: mapping.status,
    progress: flashProgressOf(mapping),
    copyRate: mapping.copyRate,
    incremental: mapping.incremental,
  }));
