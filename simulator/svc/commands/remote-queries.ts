import type { Cluster, Relationship, Side } from "@/simulator/svc/model";
import { lookUp } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import type { Command } from "@/simulator/svc/shell/call";
import { concise, listing, localTime } from "@/simulator/svc/shell/output";
import { freezeTimeAt, groupAt, membersAt, primaryAt, progressOf } from "@/simulator/svc/views";
import { sideOf, sideOfGroup, stateAt, statusOf, syncOf } from "@/simulator/svc/views";

/** The fields that a relationship and a group have in common. */
function standingOf(members: Relationship[], side: Side, cluster: Cluster) {
  const [first] = members;
  const frozenAt = freezeTimeAt(members, side);
  return {
    freeze_time: frozenAt === undefined ? undefined : localTime(cluster, frozenAt).join("/"),
    status: statusOf(members),
    sync: syncOf(members),
    copy_type: first?.copyType ?? "empty_group",
    cycling_mode: first?.copyType === "global" ? (first.isCycling ? "multi" : "none") : undefined,
    cycle_period_seconds: first?.cycleSeconds ?? 0,
  };
}

export const REMOTE_QUERIES: Record<string, Command> = {
  lsrcrelationship: listing({
    table: ({ cluster }) => cluster.relationships,
    columns:
      "id name master_cluster_id master_cluster_name master_vdisk_id master_vdisk_name aux_cluster_id " +
      "aux_cluster_name aux_vdisk_id aux_vdisk_name primary consistency_group_id consistency_group_name " +
      "state bg_copy_priority progress copy_type cycling_mode freeze_time",
    fields(relationship, { cluster }) {
      const { master, aux, changeVolumes } = relationship;
      const side = sideOf(relationship, cluster);
      const group = groupAt(relationship, side);
      return {
        id: relationship[side].id,
        name: relationship.name,
        master_cluster_id: master.cluster.id,
        master_cluster_name: master.cluster.name,
        master_vdisk_id: master.id,
        master_vdisk_name: master.name,
        aux_cluster_id: aux.cluster.id,
        aux_cluster_name: aux.cluster.name,
        aux_vdisk_id: aux.id,
        aux_vdisk_name: aux.name,
        primary: primaryAt(relationship, side),
        consistency_group_id: group?.ids[side],
        consistency_group_name: group?.name,
        state: stateAt(relationship, side),
        bg_copy_priority: 50,
        progress: progressOf(relationship),
        ...standingOf([relationship], side, cluster),
        master_change_vdisk_id: changeVolumes.master?.id,
        master_change_vdisk_name: changeVolumes.master?.name,
        aux_change_vdisk_id: changeVolumes.aux?.id,
        aux_change_vdisk_name: changeVolumes.aux?.name,
      };
    },
  }),

  lsrcconsistgrp: listing({
    table: ({ cluster }) => cluster.groups,
    columns:
      "id name master_cluster_id master_cluster_name aux_cluster_id aux_cluster_name primary state " +
      "relationship_count copy_type cycling_mode freeze_time",
    fields(group, { cluster }) {
      const side = sideOfGroup(group, cluster);
      const members = membersAt(group, side);
      const [first] = members;
      return {
        id: group.ids[side],
        name: group.name,
        master_cluster_id: group.master.id,
        master_cluster_name: group.master.name,
        aux_cluster_id: group.aux.id,
        aux_cluster_name: group.aux.name,
        primary: first && primaryAt(first, side),
        state: first ? stateAt(first, side) : "empty",
        relationship_count: members.length,
        ...standingOf(members, side, cluster),
      };
    },
    detail(fields, group, { cluster }) {
      const side = sideOfGroup(group, cluster);
      const members = membersAt(group, side);
      return [
        fields,
        ...members.map((member) => ({ RC_rel_id: member[side].id, RC_rel_name: member.name })),
      ];
    },
  }),

  lsrcrelationshipprogress: {
    role: "Monitor",
    values: "delim",
    switches: "nohdr",
    object: "required",
    run(call) {
      const { cluster, object } = call;
      const relationship = lookUp(cluster.relationships, object) ?? refuse("nothingToList", object);
      const { id } = relationship[sideOf(relationship, cluster)];
      return concise(call, ["id", "progress"], [{ id, progress: progressOf(relationship) }]);
    },
  },
};
