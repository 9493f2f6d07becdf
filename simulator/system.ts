import type { FamilyName } from "./families";

/** What a system proves itself with: an SSH host key, or a TLS key and its certificate. */
export interface Identity {
  fingerprint: string;
  privateKey: string;
  certificate?: string;
}

/** A `publicKey` is in base64, and its holder has already proved that it has the private key. */
export interface Credentials {
  username: string;
  password: string | { publicKey: string };
}

/** What a storage system of any family has. Plain data, like all state, so that it can be saved. */
export interface System {
  /** DS8000:BOX:2107.AAA11 */
  id: string;
  family: FamilyName;
  type: string;
  site: string;
  username: string;
  password: string;
  /** A key that may sign in as the user, in base64. */
  publicKey?: string;
  identity?: Identity;
  failedLogins: number;
  failedLoginsInARow: number;
  /** When it lost power, while it has none. */
  failedAt?: number;
  /** Its management addresses are numbered from 1. */
  addresses: number[];
  muted: Set<number>;
}

export const isFailed = (system: System) => system.failedAt !== undefined;

export const isSilent = (system: System, address: number) =>
  isFailed(system) || system.muted.has(address);

export interface Trap {
  system: string;
  /** The specific trap number: 200 is a consistency-group pair error. */
  number: number;
  text: string;
}

export interface Reply {
  text: string;
  /** Where the protocol keeps it apart from `text`, which is then the standard output. */
  stderr?: string;
  exitCode: number;
  /** The text is a question, and the next line will be taken as its answer. */
  asks?: boolean;
}

/** The command interpreter behind one management connection. */
export interface Shell {
  /** With `maxSteps`, the command stops after that many of its volumes, pairs or LSSs. */
  run(line: string, maxSteps?: number): Reply;
}
