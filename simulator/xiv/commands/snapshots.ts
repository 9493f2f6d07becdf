import { isSnapshot } from "@/simulator/xiv/model";
import { fiveDigits, freeName, named, requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { DEFAULT_PRIORITY, deleteSnapshot, retake, takeSnapshot } from "@/simulator/xiv/snapshots";
import { requireSnapshotRoom, requireStable } from "@/simulator/xiv/snapshots";
import type { Volume } from "@/simulator/xiv/model";
import { command, forbid, optional, priority, text, type Context } from "./command";
import { changeable, volumeRow } from "./volumes";

function requireSnapshot(volume: Volume) {
  return isSnapshot(volume) ? volume : refuse("VOLUME_IS_NOT_SNAPSHOT", "It is not a snapshot");
}

function singleSnapshot(context: Context, name: string) {
  const snapshot = requireSnapshot(changeable(context, name));
  if (snapshot.origin.snapGroup) {
    refuse("SNAPSHOT_IS_PART_OF_SNAPSHOT_GROUP", `${name} is in a snapshot group`);
  }
  return snapshot;
}

function create(source: Volume, given: string | undefined, deletePriority: number) {
  const { name, snapshots, array } = source.origin?.volume ?? source;
  if (given !== undefined) requireNewName(array, "volumes", given);
  requireSnapshotRoom(source, 1);
  const generated = `${name}.snapshot_${fiveDigits(snapshots.size + 1)}`;
  const snapshot = takeSnapshot(
    source,
    given ?? freeName(array.volumes, generated),
    deletePriority,
  );
  return { tag: "volume", rows: [volumeRow(snapshot)] };
}

export const SNAPSHOT_COMMANDS = {
  snapshot_list: command("Lists a volume's snapshots", { vol: text }, ({ array }, { vol }) => ({
    tag: "volume",
    rows: [...named(array, "volumes", vol).snapshots].map(volumeRow),
  })),

  snapshot_create: command(
    "Takes a snapshot of a volume",
    { vol: text, name: optional, overwrite: optional, delete_priority: priority.optional() },
    (context, { vol, name, overwrite, delete_priority }) => {
      const volume = named(context.array, "volumes", vol);
      if (volume.origin) refuse("VOLUME_IS_SNAPSHOT", `${vol} is a snapshot`);
      requireStable(volume);
      if (overwrite === undefined) return create(volume, name, delete_priority ?? DEFAULT_PRIORITY);
      forbid({ name, delete_priority }, "overwrite");
      const snapshot = singleSnapshot(context, overwrite);
      if (snapshot.origin.volume !== volume) {
        refuse("OVERWRITE_SNAPSHOT_BAD_NAME", `${overwrite} is not a snapshot of ${vol}`);
      }
      retake(snapshot, volume);
      return { tag: "volume", rows: [volumeRow(snapshot)] };
    },
  ),

  snapshot_duplicate: command(
    "Copies a snapshot",
    { snapshot: text, name: optional },
    ({ array }, args) => {
      const source = requireSnapshot(named(array, "volumes", args.snapshot));
      return create(source, args.name, source.origin.priority || DEFAULT_PRIORITY);
    },
  ),

  snapshot_delete: command("Deletes a snapshot", { snapshot: text }, (context, { snapshot }) =>
    deleteSnapshot(singleSnapshot(context, snapshot)),
  ),
};
