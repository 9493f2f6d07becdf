import type { Image } from "./data/image";

export type Hmc = 1 | 2;

/** What a storage system of any family has. Plain data, like all state, so that it can be saved. */
export interface System {
  /** DS8000:BOX:2107.AAA11 */
  id: string;
  type: string;
  site: string;
  username: string;
  password: string;
  failedLogins: number;
  failedLoginsInARow: number;
  /** When it lost power, while it has none. */
  failedAt?: number;
  muted: Set<Hmc>;
}

export const isFailed = (system: System) => system.failedAt !== undefined;

export const isSilent = (system: System, hmc: Hmc) => isFailed(system) || system.muted.has(hmc);

export interface Trap {
  system: string;
  /** The specific trap number: 200 is a consistency-group pair error. */
  number: number;
  text: string;
}

export interface Reply {
  text: string;
  exitCode: number;
  /** The text is a question, and the next line will be taken as its answer. */
  asks?: boolean;
}

/** The command interpreter behind one management connection. */
export interface Shell {
  /** With `maxSteps`, the command stops after that many of its volumes, pairs or LSSs. */
  run(line: string, maxSteps?: number): Reply;
}

export type WriteOutcome = "written" | "held" | { refused: string };

/** What the neutral parts of the simulator need from a family of arrays. */
export interface Family {
  /** Undefined for a volume that the family does not have. */
  find(volume: string): { system: System; image: Image; unwritable?: string } | undefined;
  write(volume: string, image: Image): WriteOutcome;
  openShell(system: System, profile: Record<string, string>): Shell;
  hasCommand(name: string): boolean;
  tick(seconds: number): void;
  powerOn(system: System, failedAt: number): void;
  takeTraps(): Trap[];
}
