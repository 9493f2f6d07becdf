import { isFailed, type System } from "./system";

interface Link {
  systems: [string, string];
}

/** Something that goes wrong with the next few commands of one name. */
export interface CommandFault {
  command: string;
  system?: string;
  effect: "hang" | "drop";
  /** How much of the command is carried out first: none, all, or a number of its steps. */
  acts: boolean | number;
  skip: number;
  times: number;
}

export interface Faults {
  /** `lss` belongs to the first of the two systems. */
  cuts: (Link & { lss?: number })[];
  limits: (Link & { mibPerSecond: number })[];
  delays: { ms: number; system?: string; command?: string }[];
  commands: CommandFault[];
  dropTraps: boolean;
  /** Global Mirror stalls after this many journal steps of its next group. */
  journalSteps?: number;
}

export const noFaults = (): Faults => ({
  cuts: [],
  limits: [],
  delays: [],
  commands: [],
  dropTraps: false,
  journalSteps: undefined,
});

interface LinkEnd {
  system: System;
  /** Its LSS, in a family that has them. */
  number?: number;
}

export function isLinked(faults: Faults, one: LinkEnd, other: LinkEnd): boolean {
  if (isFailed(one.system) || isFailed(other.system)) return false;
  return !faults.cuts.some((cut) => severs(cut, one, other) || severs(cut, other, one));
}

const severs = ({ systems, lss }: Faults["cuts"][number], first: LinkEnd, second: LinkEnd) =>
  systems[0] === first.system.id &&
  systems[1] === second.system.id &&
  (lss === undefined || lss === first.number);

export const joins = ({ systems: [a, b] }: Link, one: string, other: string) =>
  (a === one && b === other) || (a === other && b === one);

export const delayOf = (faults: Faults, system: string, command: string) =>
  faults.delays.findLast((delay) => applies(delay, system, command))?.ms ?? 0;

/** Counts this command against the first fault that waits for it, and gives the fault if it is due. */
export function takeCommandFault(faults: Faults, system: string, command: string) {
  const fault = faults.commands.find((candidate) => applies(candidate, system, command));
  if (!fault) return undefined;
  if (fault.skip > 0) {
    fault.skip--;
    return undefined;
  }
  if (--fault.times === 0) faults.commands.splice(faults.commands.indexOf(fault), 1);
  return fault;
}

const applies = (fault: { system?: string; command?: string }, system: string, command: string) =>
  (fault.system ?? system) === system && (fault.command ?? command) === command;
