/** I/O ports. Lockstep spells one as the arrays do, I0230; TPC-R's files and commands say 0x0230. */
import { deviceTypeOfMachine, lssId, systemId } from "@/server/domain/ids";
import type { LssId, SystemId } from "@/server/domain/ids";
import type { PortPair } from "@/server/domain/storage";

/** The most port pairs between two LSSs. */
export const MAX_PORT_PAIRS = 8;

/** Without a prefix it needs all four digits: "10:30" is more likely a spreadsheet's damage. */
export function parsePort(text: string): string | undefined {
  const digits = /^(?:0x([0-9A-F]{1,4})|I?([0-9A-F]{4}))$/i.exec(text.trim());
  return digits ? `I${(digits[1] ?? digits[2] ?? "").toUpperCase().padStart(4, "0")}` : undefined;
}

export const hexPort = (port: string) => port.replace(/^I/, "0x");

export const portPairKey = ({ source, target }: PortPair) => `${source}:${target}`;

export const hasPortPair = (ports: readonly PortPair[], wanted: PortPair) =>
  ports.some((one) => portPairKey(one) === portPairKey(wanted));

export const distinctPorts = (ports: readonly PortPair[]): PortPair[] =>
  [...new Map(ports.map((one) => [portPairKey(one), one])).values()].map(({ source, target }) => ({
    source,
    target,
  }));

const spelt = (ports: readonly PortPair[]) => ports.map(portPairKey).sort().join();

export const samePorts = (one: readonly PortPair[], other: readonly PortPair[]) =>
  spelt(one) === spelt(other);

/** 2107.AAA11, with or without the plant code that makes the serial 75AAA11. */
export function parseMachine(text: string): SystemId | undefined {
  const [, machineType = "", serial = ""] =
    /^(?:IBM\.)?(\d{4})[.-](?:[0-9A-Z]{2})?([0-9A-Z]{5})$/i.exec(text) ?? [];
  const type = deviceTypeOfMachine(machineType);
  return type && systemId(type, serial.toUpperCase());
}

export const machineOf = (system: SystemId) => system.slice(system.lastIndexOf(":") + 1);

export interface PathEnd {
  lss: LssId;
  port: string | undefined;
}

const PATH_END =
  /^(?:(DS|DS\d{4}|ESS):)?([^:]+):(?:LSS:)?([0-9A-F]{1,2})(?:\.(?:0x|I)?([0-9A-F]{1,4}))?$/i;

/** An LSS and perhaps a port: DS8000:2107.AAA11:LSS:10.0x0230, or as short as 2107.AAA11:10.230. */
export function parsePathEnd(text: string): PathEnd | undefined {
  const [, type = "", machine = "", number = "", port] = PATH_END.exec(text.trim()) ?? [];
  const system = parseMachine(machine);
  if (!system?.startsWith(type.toUpperCase())) return undefined;
  const lss = lssId(system, number.toUpperCase().padStart(2, "0"));
  return { lss, port: port && parsePort(`0x${port}`) };
}
