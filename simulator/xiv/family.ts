import { selfSigned } from "@/simulator/certificates";
import type { Image } from "@/simulator/data/image";
import type { Family, FamilyKind, SignIn, Surroundings } from "@/simulator/family";
import type { System } from "@/simulator/system";
import { COMMANDS } from "./commands/all";
import { describeObjects } from "./describe";
import { xivSystemSchema, type XivEntry } from "./estate";
import { hostWrite, whyUnwritable } from "./host-writes";
import { buildArrays, clearObjects, findVolume, HOSTS, identify } from "./inventory";
import { elementId, type Xiv, type XivState } from "./model";
import { Refusal } from "./refusal";
import { copy, settle } from "./replication";
import { reclaimSpace } from "./snapshots";
import { answer } from "./xcli/answer";
import { failure } from "./xcli/reply";
import { parseRequest } from "./xcli/request";

export const XIV: FamilyKind<XivEntry, XivState, XivFamily> = {
  types: ["xiv"],
  schema: xivSystemSchema,
  addresses: HOSTS.length,
  hosts: HOSTS,
  identify,
  newIdentity: () => selfSigned("Simulated XIV"),
  build: buildArrays,
  start: (state, surroundings) => new XivFamily(state, surroundings),
};

const LOGIN_FAULTS = {
  wrong: "The user name or password is wrong",
  locked: "The account is locked",
};

class XivFamily implements Family {
  readonly model: Xiv;
  readonly signIn: SignIn = {
    per: "request",
    credentialsOf: (xml) => {
      const { user: username, password } = this.read(xml).options;
      return username === undefined || password === undefined ? undefined : { username, password };
    },
    refusal: (fault, xml) =>
      failure(
        this.read(xml),
        new Refusal("LOGIN_FAILURE_USER_FAILED_TO_LOGIN", LOGIN_FAULTS[fault]),
      ),
  };

  /** A request is asked about three times on its way in, and is parsed once. */
  private last = { xml: "", request: parseRequest("") };

  constructor(state: XivState, world: Surroundings) {
    // Not enumerable, so that saving the state leaves it out.
    this.model = Object.defineProperty(state, "world", { value: world }) as Xiv;
  }

  get fullCopies() {
    return this.model.fullCopies;
  }

  find(id: string) {
    const volume = findVolume(this.model, id);
    if (!volume) return undefined;
    const { array, image } = volume;
    return {
      id: elementId(volume),
      system: array.system,
      image,
      unwritable: whyUnwritable(volume),
    };
  }

  write(id: string, image: Image) {
    const volume = findVolume(this.model, id);
    return volume ? hostWrite(this.model, volume, image) : { refused: "it does not exist" };
  }

  openShell(system: System) {
    const xiv = this.model;
    const array = xiv.arrays.find((candidate) => candidate.system === system);
    if (!array) throw new Error(`${system.id} is not an XIV.`);
    return {
      run: (xml: string, maxSteps?: number) => answer({ xiv, array }, this.read(xml), maxSteps),
    };
  }

  commandOf(xml: string) {
    return this.read(xml).command;
  }

  hasCommand(name: string) {
    return COMMANDS.has(name);
  }

  tick(seconds: number) {
    // In this order, so that a copy which starts now is seen running for at least one tick.
    copy(this.model, seconds);
    settle(this.model);
    for (const { pools } of this.model.arrays) {
      for (const pool of pools.values()) if (pool.hasGrown) reclaimSpace(pool);
    }
  }

  powerOn() {
    // Its mirrors are still active, and resume at the next tick.
  }

  clear() {
    this.model.arrays.forEach(clearObjects);
  }

  describe(withObjects: boolean) {
    return { xiv: describeObjects(this.model, withObjects ? this.model.arrays : []) };
  }

  private read(xml: string) {
    if (this.last.xml !== xml) this.last = { xml, request: parseRequest(xml) };
    return this.last.request;
  }
}
