import { unitOf, type Mirror } from "@/simulator/xiv/model";
import { named } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { forbid, optional, required, type Context } from "./command";
import { targetNamed } from "./inventory";

/** The arguments by which every mirror command names its mirror. */
export const which = { vol: optional, cg: optional, target: optional };

export type Which = Partial<Record<keyof typeof which, string>>;

export function localOf({ array }: Context, { vol, cg }: Which) {
  if (cg === undefined) return named(array, "volumes", required(vol, "vol or cg"));
  forbid({ vol }, "cg");
  return named(array, "groups", cg);
}

export function isToTarget(context: Context, mirror: Mirror, { target }: Which) {
  return target === undefined || targetNamed(context, target) === mirror.remote.array;
}

/** A mirror that can be acted on: a group's, or that of a volume outside any mirrored group. */
export function unitNamed(context: Context, args: Which): Mirror {
  const { mirror, kind, name } = localOf(context, args);
  if (!mirror || !isToTarget(context, mirror, args)) {
    refuse(kind === "group" ? "CONS_GROUP_NO_MIRROR" : "VOLUME_NO_MIRROR", `${name} has no mirror`);
  }
  if (unitOf(mirror) !== mirror) {
    refuse("VOLUME_BELONGS_TO_MIRRORED_CONS_GROUP", `${name} is in a mirrored consistency group`);
  }
  return mirror;
}
