import type { SystemId } from "@/server/domain/ids";
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError, type ArrayDriver, type Capabilities } from "@/server/drivers/contract";

export type FullDriver = Required<ArrayDriver>;

const WORDS: Record<keyof Capabilities, string> = {
  mirrors: "PPRC pairs",
  paths: "paths between LSSs",
  flashes: "FlashCopy outside groups",
  groups: "Global Mirror masters",
  mirrorGroups: "mirrored consistency groups",
  flashGroups: "FlashCopy consistency groups",
  snapshots: "snapshot groups",
};

/** Asking for a capability that the array lacks is refused, like anything else it cannot do. */
export function withEveryCapability(system: SystemId, driver: ArrayDriver): FullDriver {
  const full = { ...driver };
  for (const [name, words] of Object.entries(WORDS)) {
    if (name in driver) continue;
    Object.defineProperty(full, name, {
      get() {
        throw new ArrayError("refused", driverMessages.lacks(system, words));
      },
    });
  }
  return full as FullDriver;
}
