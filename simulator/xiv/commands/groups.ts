import { join, leave } from "@/simulator/xiv/membership";
import { listed, named, rename, requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { disband } from "@/simulator/xiv/snapshots";
import { nextId } from "@/simulator/xiv/volumes";
import { command, optional, text, warned } from "./command";

export const GROUP_COMMANDS = {
  cg_list: command("Lists consistency groups", { cg: optional }, ({ array }, { cg }) => ({
    tag: "cg",
    rows: listed(array, "groups", cg).map(({ id, name, pool, mirror }) => ({
      id,
      name,
      pool: pool.name,
      mirrored: mirror !== undefined,
    })),
  })),

  cg_create: command("Creates a consistency group", { cg: text, pool: text }, ({ array }, args) => {
    requireNewName(array, "groups", args.cg);
    const pool = named(array, "pools", args.pool);
    if (array.groups.size >= array.limits.groups) {
      refuse("MAX_CONS_GROUPS_REACHED", `There can be only ${array.limits.groups} groups`);
    }
    array.groups.set(args.cg, {
      kind: "group",
      array,
      id: nextId(array),
      name: args.cg,
      pool,
      volumes: new Set(),
      snapGroupsMade: 0,
    });
  }),

  cg_add_vol: command(
    "Adds a volume to a consistency group",
    { cg: text, vol: text },
    ({ xiv, array }, { cg, vol }) =>
      join(xiv, named(array, "groups", cg), named(array, "volumes", vol)),
  ),

  cg_remove_vol: warned(
    "REMOVE_VOLUME_FROM_CONS_GROUP",
    command(
      "Takes a volume out of its consistency group",
      { vol: text },
      ({ xiv, array }, { vol }) => leave(xiv, named(array, "volumes", vol)),
    ),
  ),

  cg_delete: command("Deletes an empty consistency group", { cg: text }, ({ array }, { cg }) => {
    const group = named(array, "groups", cg);
    if (group.mirror) refuse("CONS_GROUP_HAS_MIRROR", `${cg} is mirrored`);
    if (group.volumes.size > 0) refuse("CONS_GROUP_NOT_EMPTY", `${cg} has volumes`);
    for (const snapGroup of array.snapGroups.values()) {
      if (snapGroup.group === group) disband(snapGroup);
    }
    array.groups.delete(cg);
  }),

  cg_rename: command(
    "Renames a consistency group",
    { cg: text, new_name: text },
    ({ array }, { cg, new_name }) => {
      const group = named(array, "groups", cg);
      if (new_name === cg) return;
      requireNewName(array, "groups", new_name);
      rename(array.groups, group, new_name);
    },
  ),
};
