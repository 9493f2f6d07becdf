/** Consistency groups of volumes, on which both mirrored groups and snapshot groups rest. */
import type { VolumeState } from "@/server/domain/kept-groups";
import { changeEach, heed } from "@/server/drivers/refusals";
import { masterOf } from "./inventory";
import type { Xcli } from "./xcli";

export async function membersOf(xcli: Xcli, cg: string): Promise<Set<string>> {
  const rows = await xcli.list("vol_list", { cg });
  return new Set(rows.filter((row) => !masterOf(row)).map((row) => row.text("name")));
}

export const hasGroup = async (xcli: Xcli, cg: string) => (await xcli.byName("cg_list")).has(cg);

/** In the pool of `volumes`. An empty group that was left in another pool is made anew. */
export async function ensureGroup(xcli: Xcli, cg: string, [volume]: VolumeState[]) {
  const pool = volume?.groupName;
  if (!pool) return;
  const group = (await xcli.byName("cg_list")).get(cg);
  if (group && (group.optional("pool") ?? pool) === pool) return;
  if (group) heed(await xcli.change("cg_delete", { cg }));
  heed(await xcli.change("cg_create", { cg, pool }));
}

export async function emptyGroup(xcli: Xcli, cg: string) {
  const members = [...(await membersOf(xcli, cg))];
  await changeEach(members, { change: (vol) => xcli.change("cg_remove_vol", { vol }) });
}

export async function deleteGroup(xcli: Xcli, cg: string) {
  if (await hasGroup(xcli, cg)) heed(await xcli.change("cg_delete", { cg }));
}

/** After a refused `cg_remove_vol`: tells which volumes are in no group. */
export async function ungrouped(xcli: Xcli) {
  const volumes = await xcli.byName("vol_list");
  return ({ name }: { name: string }) => !volumes.get(name)?.optional("cg_name");
}
