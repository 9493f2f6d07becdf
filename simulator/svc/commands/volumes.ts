import { halt } from "@/simulator/svc/data-flow";
import { addVolume } from "@/simulator/svc/inventory";
import { removeMapping } from "@/simulator/svc/mappings";
import type { Svc, Volume } from "@/simulator/svc/model";
import { claimName, freeId, need } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import { releaseChangeVolume, removeRelationship } from "@/simulator/svc/relationships";
import { created, type Call, type Command } from "@/simulator/svc/shell/call";
import { capacity, listing, yesNo } from "@/simulator/svc/shell/output";
import { sideOf, unitOf } from "@/simulator/svc/views";
import { IO_GROUPS, needIoGroup } from "./system";

const UNITS = ["b", "kb", "mb", "gb", "tb"] as const;
const MAX_BYTES = 2 ** 48;

const volumeName = ({ cluster }: Call, wanted: string | undefined) =>
  claimName(wanted, { tables: [cluster.volumes], stem: "vdisk" });

function fieldsOf(volume: Volume, call: Call) {
  const { mappings, cluster } = volume;
  const relationship = volume.relationship ?? volume.changeVolumeOf;
  return {
    id: volume.id,
    name: volume.name,
    IO_group_id: volume.ioGroup,
    IO_group_name: IO_GROUPS.get(volume.ioGroup)?.name,
    status: volume.offlineFor ? "offline" : "online",
    mdisk_grp_id: volume.pool.id,
    mdisk_grp_name: volume.pool.name,
    capacity: capacity(call, volume.bytes),
    type: "striped",
    FC_id: mappings.length > 1 ? "many" : mappings[0]?.id,
    FC_name: mappings.length > 1 ? "many" : mappings[0]?.name,
    RC_id: relationship?.[sideOf(relationship, cluster)].id,
    RC_name: relationship?.name,
    vdisk_UID: volume.uid,
    fc_map_count: mappings.length,
    copy_count: 1,
    fast_write_state: "empty",
    se_copy_count: Number(volume.thin),
    RC_change: yesNo(volume.changeVolumeOf),
  };
}

function removeVolume(svc: Svc, volume: Volume) {
  const { relationship, changeVolumeOf: owner, cluster } = volume;
  if (relationship) removeRelationship(svc, relationship, sideOf(relationship, cluster));
  if (owner) {
    if (owner.isCycling || owner.state === "consistent_copying") halt(unitOf(owner));
    releaseChangeVolume(owner, owner.changeVolumes.master === volume ? "master" : "aux");
  }
  for (const mapping of volume.mappings) removeMapping(mapping);
  cluster.volumes.delete(volume.id);
}

export const VOLUME_COMMANDS: Record<string, Command> = {
  lsvdisk: listing({
    switches: "bytes",
    table: ({ cluster }) => cluster.volumes,
    columns:
      "id name IO_group_id IO_group_name status mdisk_grp_id mdisk_grp_name capacity type FC_id FC_name " +
      "RC_id RC_name vdisk_UID fc_map_count copy_count fast_write_state se_copy_count RC_change",
    fields: fieldsOf,
    detail(fields, { bytes, thin, ioGroup, pool }, call) {
      const allocated = capacity(call, thin ? Math.round(bytes / 50) : bytes);
      return [
        {
          ...fields,
          formatted: "no",
          preferred_node_id: 2 * ioGroup + 1,
          cache: "readwrite",
          sync_rate: 50,
        },
        "",
        {
          copy_id: 0,
          status: fields.status,
          primary: "yes",
          mdisk_grp_name: pool.name,
          used_capacity: allocated,
          real_capacity: allocated,
          se_copy: yesNo(thin),
        },
      ];
    },
  }),

  mkvdisk: {
    role: "Administrator",
    values: "name mdiskgrp iogrp size unit rsize",
    object: "none",
    run(call) {
      const { cluster } = call;
      const unit = 1024 ** UNITS.indexOf(call.choice("unit", UNITS) ?? "mb");
      const bytes = unit * (call.number("size", 1, MAX_BYTES / unit) ?? refuse("missing", "-size"));
      if (bytes % 512 !== 0) refuse("badValue", "-size");
      if (!/^\d+%?$/.test(call.value("rsize") ?? "0")) refuse("badValue", "-rsize");
      if (cluster.volumes.size >= cluster.limits.volumes) refuse("tooMany");
      const id = freeId(cluster.volumes);
      addVolume(cluster, {
        id,
        name: volumeName(call, call.value("name")),
        bytes,
        ioGroup: needIoGroup(call, call.value("iogrp") ?? "0"),
        pool: need(cluster.pools, call.required("mdiskgrp")),
        thin: call.has("rsize"),
      });
      return created("Virtual Disk", id);
    },
  },

  chvdisk: {
    role: "Administrator",
    values: "name",
    object: "required",
    run(call) {
      need(call.cluster.volumes, call.object).name = volumeName(call, call.required("name"));
    },
  },

  rmvdisk: {
    role: "Administrator",
    switches: "force",
    object: "required",
    run(call) {
      const volume = need(call.cluster.volumes, call.object);
      if ((volume.relationship ?? volume.mappings[0]) && !call.has("force")) refuse("volumeInUse");
      removeVolume(call.svc, volume);
    },
  },
};
