import { systemOf, type SystemId } from "@/server/domain/ids";
import type { LssPair, PortPair } from "@/server/domain/storage";

/** Both for one file and for all that are stored, so that an export can always be imported. */
export const MAX_PAIRINGS = 1_000;
export const MAX_PAIRING_FILE_KIB = 512;

/** Two storage systems, in either order. */
export interface SystemPair {
  first: SystemId;
  second: SystemId;
}

/** The ports for every path between two systems. Each `source` is a port of the first. */
export interface Pairing extends SystemPair {
  ports: PortPair[];
}

export const systemPairKey = ({ first, second }: SystemPair) => [first, second].sort().join(" ");

export const bySystemPair = (pairings: readonly Pairing[]) =>
  new Map(pairings.map((pairing) => [systemPairKey(pairing), pairing]));

/** A pairing's ports, for paths that start at `system`. */
export const portsFrom = ({ first, ports }: Pairing, system: SystemId): PortPair[] =>
  first === system
    ? ports
    : ports.map(({ source, target }) => ({ source: target, target: source }));

/** Finds the ports that `pairings` give an LSS pair. */
export function pairedPorts(pairings: readonly Pairing[]) {
  const index = bySystemPair(pairings);
  return ({ source, target }: LssPair): PortPair[] | undefined => {
    const first = systemOf(source);
    const pairing = index.get(systemPairKey({ first, second: systemOf(target) }));
    return pairing && portsFrom(pairing, first);
  };
}
