import type { Image } from "@/simulator/data/image";
import type { Family, FamilyKind, SignIn, Surroundings } from "@/simulator/family";
import type { System } from "@/simulator/system";
import { copyPairs } from "./copier";
import { hostWrite, whyUnwritable } from "./data-flow";
import { describeHolds, describeObjects, noObjects } from "./describe";
import { dsSystemSchema, MODELS, type DsEntry } from "./estate";
import { copyFlashes } from "./flash";
import { formGroups } from "./groups";
import { expireHolds } from "./holds";
import { buildArrays, identify } from "./inventory";
import type { Ds, DsArray, DsState } from "./model";
import { watchLinks } from "./paths";
import { suspend } from "./records";
import { COMMANDS, DsShell } from "./shell/shell";
import { clearObjects, requireLss } from "./tampering";
import { takeTraps } from "./traps";

/** DS8000, DS6000 and ESS. */
export const DS: FamilyKind<DsEntry, DsState, DsFamily> = {
  types: Object.keys(MODELS),
  schema: dsSystemSchema,
  addresses: 2,
  identify,
  build: buildArrays,
  start: (state, surroundings) => new DsFamily(state, surroundings),
};

const LOGIN_FAULTS = {
  wrong: "The user name or password is wrong",
  locked: "The account is locked",
};

class DsFamily implements Family {
  readonly model: Ds;
  readonly signIn: SignIn = {
    per: "connection",
    refusal: (fault) => `CMUC00201E Authentication failure: ${LOGIN_FAULTS[fault]}.`,
  };

  constructor(state: DsState, world: Surroundings) {
    // Not enumerable, so that saving the state leaves it out.
    this.model = Object.defineProperty(state, "world", { value: world }) as Ds;
  }

  get fullCopies() {
    return this.model.fullCopies;
  }

  private arrayOf(system: System): DsArray {
    const array = this.model.arrays.find((candidate) => candidate.system === system);
    if (!array) throw new Error(`${system.id} is not a DS array.`);
    return array;
  }

  find(id: string) {
    const volume = this.model.volumes.get(id) ?? this.model.volumes.get(id.toUpperCase());
    if (!volume) return undefined;
    return {
      id: volume.id,
      system: volume.lss.system,
      image: volume.image,
      unwritable: whyUnwritable(volume),
    };
  }

  write(id: string, image: Image) {
    const volume = this.model.volumes.get(id);
    return volume ? hostWrite(this.model, volume, image) : { refused: "it does not exist" };
  }

  openShell(system: System, profile: Record<string, string>) {
    return new DsShell(this.model, this.arrayOf(system), profile);
  }

  commandOf(line: string) {
    return /\S+/.exec(line)?.[0] ?? "";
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

  clear() {
    clearObjects(this.model);
  }

  describe(withObjects: boolean) {
    return {
      ...describeHolds(this.model),
      ...(withObjects ? describeObjects(this.model) : noObjects()),
    };
  }

  describeSystem(system: System) {
    return { image: this.arrayOf(system).image };
  }

  requireLss(system: System, lss: string) {
    return requireLss(this.arrayOf(system), lss);
  }

  takeTraps() {
    return takeTraps(this.model);
  }
}
