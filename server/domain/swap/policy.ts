import type { HostType } from "@/server/domain/hosts";
import type { Leg, Route, SessionType } from "@/server/domain/session-types/definition";
import type { SessionOptions } from "@/server/domain/session-types/options";

/** What a session asks of hosts. */
export interface HostPolicy {
  hostType: HostType;
  /** Otherwise they only freeze. */
  swaps: boolean;
  /** By the operator. */
  disabled: boolean;
}

export function hostPolicyOf(type: SessionType, options: SessionOptions): HostPolicy | null {
  const isOn = (name: keyof SessionOptions) =>
    type.options.includes(name) && options[name] === "yes";
  // A type that has HyperSwap's options but no switch for it always swaps.
  const always =
    type.options.includes("disableHS") && !type.options.includes("manageH1H2withHyperSwap");
  if (always || isOn("manageH1H2withHyperSwap")) {
    return { hostType: "zos", swaps: true, disabled: isOn("disableHS") };
  }
  if (isOn("manageH1H2withOpenHyperSwap")) {
    return { hostType: "open", swaps: true, disabled: isOn("disableOHS") };
  }
  return isOn("enableHardenedFreeze") ? { hostType: "zos", swaps: false, disabled: false } : null;
}

/** The Metro Mirror from the active host, which is the one that hosts swap over or freeze. */
export const swapLegOf = ({
  legs: [leg],
  phase,
}: Pick<Route, "legs" | "phase">): Leg | undefined =>
  phase === "copying" && leg?.kind === "MM" ? leg : undefined;
