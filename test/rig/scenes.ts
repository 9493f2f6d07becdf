import { estateFor, systemAt } from "@/test/support/estate";
import { withRig, type Rig } from "./rig";

export const HOLD = 30;
export const [NORTH, SOUTH, FAR] = [systemAt(1), systemAt(2), systemAt(3)];
export const NORTH_TO_SOUTH = "-dev IBM.2107-75AAA11 -remotedev IBM.2107-750BB21";
export const PREPARED = "Prepared, Normal, Yes";

/** A new session named "one", with four copy sets on two LSSs and an application writing to H1. */
export function defined(type: string, use: (rig: Rig) => Promise<unknown>, setting = {}) {
  const { arrays = 1, options = {}, estate = {}, ...rest } = setting;
  return withRig(
    { estate: estateFor({ arrays, holdSeconds: HOLD, ...estate }), ...rest },
    async (rig) => {
      await rig.create(type, { arrays, options });
      rig.write("H1");
      await use(rig);
    },
  );
}

/** The same, once its first Start has made it Prepared. */
export const prepared = (type: string, use: (rig: Rig) => Promise<unknown>, setting = {}) =>
  defined(
    type,
    async (rig) => {
      await rig.command(rig.validCommands()[0]);
      await rig.reach(PREPARED);
      await rig.clock.pass(5);
      await use(rig);
    },
    setting,
  );

export const cutOneLss = (rig: Rig) => rig.sim.cutLink({ systems: [NORTH, SOUTH], lss: "10" });
