import type { Image } from "@/simulator/data/image";
import type { Family, System } from "@/simulator/system";
import { copyPairs } from "./copier";
import { hostWrite, whyUnwritable } from "./data-flow";
import { copyFlashes } from "./flash";
import { formGroups } from "./groups";
import { expireHolds } from "./holds";
import type { Ds, DsArray, DsState, Surroundings } from "./model";
import { watchLinks } from "./paths";
import { suspend } from "./records";
import { COMMANDS, DsShell } from "./shell/shell";
import { takeTraps } from "./traps";

/** DS8000, DS6000 and ESS. */
export class DsFamily implements Family {
  readonly model: Ds;

  constructor(state: DsState, world: Surroundings) {
    // Not enumerable, so that saving the state leaves it out.
    this.model = Object.defineProperty(state, "world", { value: world }) as Ds;
  }

  arrayOf(system: System): DsArray {
    const array = this.model.arrays.find((candidate) => candidate.system === system);
    if (!array) throw new Error(`${system.id} is not a DS array.`);
    return array;
  }

  find(id: string) {
    const volume = this.model.volumes.get(id);
    if (!volume) return undefined;
    return { system: volume.lss.system, image: volume.image, unwritable: whyUnwritable(volume) };
  }

  write(id: string, image: Image) {
    const volume = this.model.volumes.get(id);
    return volume ? hostWrite(this.model, volume, image) : { refused: "it does not exist" };
  }

  openShell(system: System, profile: Record<string, string>) {
    return new DsShell(this.model, this.arrayOf(system), profile);
  }

  hasCommand(name: string) {
    return COMMANDS.has(name);
  }

  tick(seconds: number) {
    const ds = this.model;
    expireHolds(ds);
    watchLinks(ds);
    copyPairs(ds, seconds);
    copyFlashes(ds, seconds);
    formGroups(ds);
  }

  /** Its primaries come back suspended, and hold writes for what is left of the hold time. */
  powerOn(system: System, failedAt: number) {
    for (const { source, pairs } of this.model.paths) {
      if (source.system !== system) continue;
      for (const pair of pairs) suspend(this.model, pair, "Power", failedAt);
    }
  }

  takeTraps() {
    return takeTraps(this.model);
  }
}
