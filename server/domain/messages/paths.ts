import { portPairKey } from "@/server/domain/paths/ports";
import type { LssPair, PortPair } from "@/server/domain/storage";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const portsNamed = (ports: readonly PortPair[]) => listed(ports.map(portPairKey), 8);

export const pathNamed = ({ source, target }: LssPair) => `path from ${source} to ${target}`;

const pathsNamed = (paths: LssPair[]) =>
  paths.length === 1
    ? `the ${paths.map(pathNamed).join()}`
    : `${count(paths.length, "path")} (${listed(
        paths.map(({ source, target }) => `${source} to ${target}`),
        3,
      )})`;

export const pathMessages = {
  established: message(
    "IWNL7001I",
    (path: LssPair, ports: PortPair[]) =>
      `The ${pathNamed(path)} is established over ${portsNamed(ports)}.`,
  ),
  portsRemoved: message(
    "IWNL7002I",
    (path: LssPair, removed: PortPair[], left: PortPair[]) =>
      `The ${pathNamed(path)} no longer uses ${portsNamed(removed)}. It has ${portsNamed(left)}.`,
  ),
  removed: message("IWNL7003I", (path: LssPair) => `The ${pathNamed(path)} was removed.`),
  unchanged: message(
    "IWNL7004I",
    (path: LssPair, ports: PortPair[]) =>
      `The ${pathNamed(path)} already has ${portsNamed(ports)}, so nothing was changed.`,
  ),
  forgotten: message(
    "IWNL7005I",
    (path: LssPair, ports: PortPair[]) =>
      `The ${pathNamed(path)} is not established now, and ${portsNamed(ports)} no longer ${ports.length === 1 ? "counts" : "count"} among its ports.`,
  ),
  againstPairing: message(
    "IWNL7010W",
    (ports: PortPair[]) =>
      `The port pairing of these systems is ${portsNamed(ports)}, which the next Start puts back. Change the pairing to keep this.`,
  ),
  /** @remedy Check those ports, their cables and their zoning. */
  notWorking: message(
    "IWNL7011W",
    (ports: PortPair[]) => `The storage system does not show ${portsNamed(ports)} as working.`,
  ),
  /** @remedy Repair the link, or add a working port pair with mkpath. */
  failed: message(
    "IWNL7012W",
    (paths: LssPair[], ports: PortPair[]) =>
      `The link over ${listed(new Set(ports.map(portPairKey)), 8)} has failed on ${pathsNamed(paths)}.`,
  ),
  recovered: message(
    "IWNL7013I",
    (paths: LssPair[]) => `Every link works again on ${pathsNamed(paths)}.`,
  ),
  /** @remedy Check the LSSs with lspath. */
  noSuchPath: refusal(
    "IWNL7020E",
    "not-found",
    (path: LssPair) => `There is no ${pathNamed(path)}.`,
  ),
  /** @remedy Name a port pair that it has. */
  noSuchPorts: refusal(
    "IWNL7021E",
    "not-found",
    (path: LssPair, absent: PortPair[], ports: PortPair[]) =>
      `The ${pathNamed(path)} does not use ${portsNamed(absent)}. It has ${portsNamed(ports) || "no ports"}.`,
  ),
  tooManyPorts: refusal(
    "IWNL7022E",
    "conflict",
    (path: LssPair, amount: number, limit: number) =>
      `The ${pathNamed(path)} would have ${amount} port pairs, and at most ${limit} are allowed. Remove one first.`,
  ),
  /** @remedy Use a port pair that lsavailports lists. */
  notLinked: refusal("IWNL7023E", "invalid", (ports: PortPair[], linked: PortPair[]) =>
    linked.length > 0
      ? `No working link joins ${portsNamed(ports)}. The linked ports are ${portsNamed(linked)}.`
      : `No working link joins ${portsNamed(ports)}, or any other ports of these two LSSs.`,
  ),
  carriesPairs: refusal(
    "IWNL7024E",
    "conflict",
    (path: LssPair, pairs: number, sessions: string[]) =>
      `The ${pathNamed(path)} carries ${count(pairs, "running pair")}${sessions.length > 0 ? ` (${listed(sessions)})` : ""}, which would stop without its last port pair. Add another port pair first, or end the pairs.`,
  ),
  controlsGlobalMirror: refusal(
    "IWNL7025E",
    "conflict",
    (path: LssPair, sessions: string[]) =>
      `The Global Mirror master of ${listed(sessions)} reaches a subordinate by the ${pathNamed(path)}, and forms no consistency groups without it. Add another port pair first, or terminate the session.`,
  ),
  /** @remedy Choose another source or target. */
  sameLss: refusal("IWNL7026E", "invalid", () => "A path joins two different LSSs."),
  /** @cause The change names no port pair. */
  nothingAsked: refusal("IWNL7027E", "invalid", () => "Choose a port pair to add or to remove."),
  /** @remedy Do one or the other. */
  addedAndRemoved: refusal(
    "IWNL7028E",
    "invalid",
    (ports: PortPair[]) => `${portsNamed(ports)} cannot be both added and removed.`,
  ),
};
