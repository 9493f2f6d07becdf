import type { SnapshotChange, SnapshotGroup } from "@/server/domain/kept-groups";
import type { SnapshotDriver } from "@/server/drivers/contract";
import { changeEach, heed } from "@/server/drivers/refusals";
import type { Arguments } from "./request";
import { deleteGroup, ensureGroup, membersOf, ungrouped } from "./volume-groups";
import type { Xcli } from "./xcli";

function commandFor(group: SnapshotGroup, change: SnapshotChange): [string, Arguments] {
  const snap_group = group.name;
  switch (change.action) {
    case "overwrite":
      return ["cg_snapshots_create", { cg: group.volumeGroup, overwrite: snap_group }];
    case "duplicate":
      return ["snap_group_duplicate", { snap_group, new_snap_group: change.newName }];
    case "rename":
      return ["snap_group_rename", { snap_group, new_name: change.newName }];
    case "set_priority":
      return ["snap_group_change_priority", { snap_group, delete_priority: change.priority }];
    case "restore":
      return ["snap_group_restore", { snap_group: change.from, target_snap_group: snap_group }];
    default:
      return [`snap_group_${change.action}`, { snap_group }];
  }
}

export function snapshotDriver(xcli: Xcli): SnapshotDriver {
  const change = async (name: string, given: Arguments) => heed(await xcli.change(name, given));
  return {
    async gather(cg, volumes) {
      await ensureGroup(xcli, cg, volumes);
      await changeEach(
        volumes.filter(({ volumeGroup }) => volumeGroup !== cg),
        {
          change: ({ name }) => xcli.change("cg_add_vol", { cg, vol: name }),
          targetOf: ({ id }) => id,
          async review() {
            const members = await membersOf(xcli, cg);
            return ({ name }) => members.has(name);
          },
        },
      );
    },

    release: (volumes) =>
      changeEach(volumes, {
        change: ({ name }) => xcli.change("cg_remove_vol", { vol: name }),
        targetOf: ({ id }) => id,
        review: () => ungrouped(xcli),
      }),

    dissolve: (cg) => deleteGroup(xcli, cg),
    take: (cg, name, priority) =>
      change("cg_snapshots_create", { cg, snap_group: name, delete_priority: priority }),
    restoreVolumes: ({ name }) => change("snap_group_restore", { snap_group: name }),
    change: (group, wanted) => change(...commandFor(group, wanted)),
  };
}
