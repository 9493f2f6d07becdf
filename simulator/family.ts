/** What the neutral parts of the simulator need from a family of arrays. */
import type { z } from "zod";
import type { Image } from "./data/image";
import type { Faults } from "./faults";
import type { Credentials, Identity, Reply, Shell, System, Trap } from "./system";

/** What the estate says of a system, whatever its family. */
export interface SystemEntry {
  type: string;
  site: string;
  username: string;
  password?: string;
  publicKey?: string;
}

export interface Member<Entry> {
  entry: Entry;
  system: System;
}

export interface Surroundings {
  faults: Faults;
  copySeconds: number;
  /** Lets the applications write, between two steps of a command. */
  interleave(): void;
}

/** How a family is made. `State` is plain data: it is saved, and given to `start` again. */
export interface FamilyKind<Entry extends SystemEntry, State, Running extends Family> {
  types: readonly string[];
  schema: z.ZodType<Entry>;
  /** How many management addresses each system has. */
  addresses: number;
  /** For addresses that differ in their host and share one port: the host of each. */
  hosts?: readonly string[];
  /** The system's element ID, in upper case. */
  identify(entry: Entry): string;
  /** A host key or certificate. Each call has a `secret` of its own, drawn from the seed. */
  newIdentity?(system: string, secret: string): Identity;
  /** Called even if the estate has no member of the family. */
  build(members: Member<Entry>[], settings: { seed: number; holdSeconds?: number }): State;
  start(state: State, surroundings: Surroundings): Running;
}

export interface FoundVolume {
  /** The one spelling of the volume's ID, which should outlast a change of name. */
  id: string;
  system: System;
  image: Image;
  /** Why hosts cannot write to it now. */
  unwritable?: string;
}

export type WriteOutcome = "written" | "held" | { refused: string };

export type LoginFault = "wrong" | "locked";

export type SignIn =
  | { per: "connection"; sessionLimit?(system: System): number; refusal(fault: LoginFault): string }
  | {
      per: "request";
      /** Undefined passes the request to the shell, which must then refuse it as malformed. */
      credentialsOf(request: string): Credentials | undefined;
      refusal(fault: LoginFault, request: string): Reply;
    };

/** A running family. Its only clock is the global one, and it opens no sockets. */
export interface Family {
  readonly signIn: SignIn;
  /** Counts the copies of a whole volume that have been started between two systems. */
  readonly fullCopies: number;
  /** Takes an ID in any spelling that a user may type. Undefined if there is no such volume. */
  find(volume: string): FoundVolume | undefined;
  /** Takes an ID as `find` gives it. */
  write(volume: string, image: Image): WriteOutcome;
  openShell(system: System, profile: Record<string, string>): Shell;
  /** The name by which faults and counts know a request. */
  commandOf(request: string): string;
  hasCommand(name: string): boolean;
  tick(seconds: number): void;
  powerOn(system: System, failedAt: number): void;
  /** Removes every copy-services object. The volumes keep their data. */
  clear(): void;
  /** Fields for the status. Without `withObjects`, those that can be long are left empty. */
  describe(withObjects: boolean): object;
  describeSystem?(system: System): { image?: string };
  /** Only for a family whose links can be cut one LSS at a time. */
  requireLss?(system: System, lss: string): number;
  takeTraps?(): Trap[];
}
