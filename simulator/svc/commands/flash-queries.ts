import { dependentsOf, flashProgressOf, flashStatusOf } from "@/simulator/svc/flash-states";
import type { Cluster } from "@/simulator/svc/model";
import type { Command } from "@/simulator/svc/shell/call";
import { listing, localTime, onOff, yesNo } from "@/simulator/svc/shell/output";
import { IO_GROUPS } from "./system";

/** YYMMDDHHMMSS */
const startTime = (cluster: Cluster, time: number | undefined) =>
  time === undefined ? undefined : localTime(cluster, time).join("").slice(2);

export const FLASH_QUERIES: Record<string, Command> = {
  lsfcmap: listing({
    table: ({ cluster }) => cluster.mappings,
    columns:
      "id name source_vdisk_id source_vdisk_name target_vdisk_id target_vdisk_name group_id group_name " +
      "status progress copy_rate clean_progress incremental partner_FC_id partner_FC_name restoring " +
      "start_time rc_controlled",
    fields(mapping, { cluster }) {
      const { source, target, group } = mapping;
      const partner = source.mappings.find((other) => other.source === target);
      return {
        id: mapping.id,
        name: mapping.name,
        source_vdisk_id: source.id,
        source_vdisk_name: source.name,
        target_vdisk_id: target.id,
        target_vdisk_name: target.name,
        group_id: group?.id,
        group_name: group?.name,
        status: mapping.status,
        progress: flashProgressOf(mapping),
        copy_rate: mapping.copyRate,
        clean_progress: 100,
        incremental: onOff(mapping.incremental),
        partner_FC_id: partner?.id,
        partner_FC_name: partner?.name,
        restoring: yesNo(mapping.isRestoring),
        start_time: startTime(cluster, mapping.startedAt),
        rc_controlled: yesNo(mapping.isControlled),
        dependent_mappings: dependentsOf(mapping).length,
        autodelete: onOff(mapping.autodelete),
        clean_rate: mapping.cleanRate,
        difference: mapping.incremental
          ? Math.ceil((100 * mapping.difference) / source.bytes)
          : 100,
        grain_size: mapping.grainKib,
        IO_group_id: mapping.ioGroup,
        IO_group_name: IO_GROUPS.get(mapping.ioGroup)?.name,
        keep_target: yesNo(mapping.keepTarget),
        restore_progress: mapping.isRestoring ? flashProgressOf(mapping) : 0,
      };
    },
  }),

  lsfcconsistgrp: listing({
    table: ({ cluster }) => cluster.flashGroups,
    columns: "id name status start_time",
    fields: ({ id, name, members, autodelete }, { cluster }) => ({
      id,
      name,
      status: flashStatusOf(members),
      start_time: startTime(cluster, members[0]?.startedAt),
      autodelete: onOff(autodelete),
    }),
    detail: (fields, { members }) => [
      fields,
      ...members.map(({ id, name }) => ({ FC_mapping_id: id, FC_mapping_name: name })),
    ],
  }),
};
