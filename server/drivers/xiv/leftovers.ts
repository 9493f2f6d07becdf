/** What an earlier mirror leaves behind, and keeps a new one from being made. */
import type { VolumeState } from "@/server/domain/kept-groups";
import { changeEach } from "@/server/drivers/refusals";
import { isMirrorSnapshot, masterOf } from "./inventory";
import { scopeOf } from "./mirror-rows";
import type { Xcli } from "./xcli";

/** Only of volumes that have no mirror now. A snapshot in a group goes with its group. */
export async function deleteOldMirrorSnapshots(xcli: Xcli, volumes: VolumeState[]) {
  const names = new Set(volumes.map(({ name }) => name));
  for (const row of await xcli.list("mirror_list")) {
    if (scopeOf(row) === "pair") names.delete(row.text("local_peer_name"));
  }
  if (names.size === 0) return;
  const old = (await xcli.list("vol_list")).filter(
    (row) => names.has(masterOf(row) ?? "") && isMirrorSnapshot(row),
  );
  const groups = new Set(old.flatMap((row) => row.optional("sg_name") ?? []));
  await changeEach([...groups], {
    change: (snap_group) => xcli.change("snap_group_delete", { snap_group }),
  });
  await changeEach(
    old.filter((row) => !row.optional("sg_name")),
    { change: (row) => xcli.change("snapshot_delete", { snapshot: row.text("name") }) },
  );
}
