/** The real drivers, joined to a simulated world by their protocols but without sockets. */
import type { Drivers } from "@/server/drivers/contract";
import { driversOver } from "@/server/drivers/drivers";
import { hostDriversOver } from "@/server/drivers/host/driver";
import type { World } from "@/simulator/world";
import { dialHostOver } from "./host-transport";
import { transportsOver, type Tap } from "./transports";

export type { Tap };

export const isChange = (line: string) =>
  !/^(ls|show|host (hello|read|devices)\b|\w+_(list|get)\b)/.test(line);

/** A system's ID is its host name here, and the number of a management address its port. */
export const connectionsOf = (world: World) =>
  world.state.systems.map(({ id, family, addresses, identity, username, password }) => ({
    id,
    family,
    fingerprint: identity?.fingerprint,
    endpoints: addresses.map((port) => ({ host: id, port, username, password })),
  }));

/** A host's name is its ID and its address. */
export const hostsOf = (world: World) =>
  world.hosts.all.map(({ name, username, password }) => ({
    id: name,
    host: name,
    port: 1,
    serverName: null,
    username,
    password,
  }));

export function wire(world: World, tap: Tap) {
  const listeners: (() => void)[] = [];
  const drivers: Drivers = {
    ...driversOver(transportsOver(world, tap)),
    onAlert: (listener) => listeners.push(listener),
  };
  return {
    drivers,
    hostDrivers: hostDriversOver(dialHostOver(world, tap)),
    alert: () => listeners.forEach((listener) => listener()),
  };
}
