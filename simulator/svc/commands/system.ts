/** The system, its I/O groups and its partners. */
import { draw } from "@/simulator/random";
import { MODELS } from "@/simulator/svc/estate";
import { partnershipOf, watchLinks } from "@/simulator/svc/links";
import { flashBitmapMib } from "@/simulator/svc/mappings";
import type { Cluster } from "@/simulator/svc/model";
import { lookUp } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import { remoteBitmapMib } from "@/simulator/svc/relationships";
import type { Call, Command } from "@/simulator/svc/shell/call";
import { detailed, listing } from "@/simulator/svc/shell/output";

const ADDRESS = "127.0.0.1";

export const IO_GROUPS = new Map(
  ["io_grp0", "io_grp1", "io_grp2", "io_grp3", "recovery_io_grp"].map((name, id) => [
    id,
    { id, name },
  ]),
);

const codeLevelOf = ({ codeLevel }: Cluster) => `${codeLevel} (build 154.20.2109031944000)`;

/** The local system comes first. */
const clustersOf = ({ svc, cluster }: Call) => [...new Set([cluster, ...svc.clusters.values()])];

/** By ID, or by a name that only one system has. */
function findCluster(call: Call, key: string) {
  const [found, another] = clustersOf(call).filter(({ id, name }) => key === id || key === name);
  return another ? undefined : found;
}

export const needCluster = (call: Call, key: string) =>
  findCluster(call, key) ?? refuse("noSuchObject", key);

/** An I/O group that has nodes. */
export function needIoGroup({ cluster }: Call, key: string) {
  const group = lookUp(IO_GROUPS, key);
  return group && group.id < cluster.ioGroups ? group.id : refuse("noSuchObject", key);
}

export const SYSTEM_COMMANDS: Record<string, Command> = {
  lssystem: {
    role: "Monitor",
    values: "delim",
    switches: "nohdr bytes",
    object: "none",
    run(call) {
      const { id, name, timeZone, type } = call.cluster;
      return detailed(call, [
        {
          id,
          name,
          location: "local",
          partnership: undefined,
          code_level: codeLevelOf(call.cluster),
          time_zone: `${timeZone === "UTC" ? 522 : draw(0, timeZone) % 500} ${timeZone}`,
          console_IP: `${ADDRESS}:443`,
          id_alias: id,
          gm_link_tolerance: 300,
          gm_max_host_delay: 5,
          relationship_bandwidth_limit: 25,
          layer: "replication",
          rc_buffer_size: 48,
          topology: "standard",
          product_name: MODELS[type].product,
        },
      ]);
    },
  },

  lsiogrp: listing({
    table: () => IO_GROUPS,
    columns: "id name node_count vdisk_count host_count",
    fields({ id, name }, { cluster }) {
      const hasNodes = id < cluster.ioGroups;
      const total = hasNodes ? cluster.limits.bitmapMib : 0;
      const megabytes = (used: number) => `${(total - used).toFixed(1)}MB`;
      return {
        id,
        name,
        node_count: hasNodes ? 2 : 0,
        vdisk_count: [...cluster.volumes.values()].filter(({ ioGroup }) => ioGroup === id).length,
        host_count: 0,
        flash_copy_total_memory: megabytes(0),
        flash_copy_free_memory: megabytes(flashBitmapMib(cluster, id)),
        remote_copy_total_memory: megabytes(0),
        remote_copy_free_memory: megabytes(remoteBitmapMib(cluster, id)),
      };
    },
  }),

  lspartnership: listing({
    table: (call) => new Map(clustersOf(call).entries()),
    find: (call) => findCluster(call, call.object),
    columns: "id name location partnership type cluster_ip event_log_sequence",
    fields(partner, { svc, cluster }) {
      const ifRemote = <Value>(value: Value) => (partner === cluster ? undefined : value);
      return {
        id: partner.id,
        name: partner.name,
        location: ifRemote("remote") ?? "local",
        partnership: ifRemote(partnershipOf(svc, cluster, partner)),
        type: ifRemote("fc"),
        cluster_ip: undefined,
        event_log_sequence: undefined,
        code_level: codeLevelOf(partner),
        console_IP: `${ADDRESS}:443`,
        link_bandwidth_mbits: ifRemote(8000),
        background_copy_rate: ifRemote(50),
      };
    },
  }),

  chpartnership: {
    role: "CopyOperator",
    switches: "start stop",
    object: "required",
    run(call) {
      const partner = needCluster(call, call.object);
      if (partner === call.cluster) refuse("noSuchObject", call.object);
      if (call.onlyOption() === "stop") call.cluster.stopped.add(partner);
      else call.cluster.stopped.delete(partner);
      watchLinks(call.svc);
    },
  },
};
