import { hostFlashes } from "@/server/domain/session-types/definition";
import { clearing, DEFINED, enter } from "@/server/domain/session-types/recipes";
import type { Step } from "@/server/domain/session-types/steps";
import { takesSnapshots } from "@/server/domain/status/snapshots";
import { survey, type Situation } from "@/server/domain/status/survey";
import type { Order, Removal } from "./run";

/** What taking these copy sets off the arrays would spoil. */
export function spoiltByRemoval(
  situation: Situation,
  { partial }: Removal,
  keepOnHardware: boolean,
): string[] {
  const { snapshots, flashes } = survey(situation);
  const hasGroups = (snapshots?.groups.length ?? 0) > 0;
  const losses = [
    hasGroups &&
      partial &&
      "Its snapshot groups hold volumes that it no longer has, so Restore is not offered from them.",
    hasGroups &&
      !partial &&
      !keepOnHardware &&
      "Its snapshot groups were disbanded. Their snapshots stay on the array.",
    !keepOnHardware &&
      flashes.some(({ pairs }) => pairs.deferred > 0) &&
      "FlashCopy targets that had no background copy are no longer usable.",
  ];
  return losses.filter((loss) => loss !== false);
}

/** Taking copy sets out of a session that is on the arrays. Without any, it is Defined again. */
export function planRemoval(
  { type, runtime }: Situation,
  removal: Removal,
  keepOnHardware: boolean,
): Order {
  const when = (condition: boolean, ...steps: Step[]) => (condition ? steps : []);
  const finishFlashes = hostFlashes(type).map((link): Step => ({ do: "finish-flash", link }));
  return {
    command: "Remove Copy Sets",
    removal,
    aside: removal.partial,
    during: removal.partial ? undefined : "Terminating",
    steps: [
      ...when(!removal.partial && runtime.hold !== null, { do: "release" }),
      ...when(!keepOnHardware, ...finishFlashes),
      ...when(!removal.partial, enter(DEFINED)),
      ...when(Object.keys(runtime.groups).length > 0, { do: "leave-groups" }),
      ...when(!keepOnHardware, clearing(type)),
      ...when(keepOnHardware && removal.partial && type.keeper === "array", {
        do: takesSnapshots(type) ? "ungroup" : "leave-kept-groups",
      }),
      { do: "forget" },
    ],
  };
}
