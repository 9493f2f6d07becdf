import { driverMessages } from "@/server/domain/messages/drivers";
import type { ConnectionSettings } from "@/server/domain/storage";
import type { Connection, Directory } from "@/server/drivers/contract";
import { pinned, type Dial } from "@/server/drivers/identity";
import { Lanes, LISTING_PATIENCE_MS, type Greeting } from "@/server/drivers/kept-connection";
import { Cli } from "./cli";
import { queryLine } from "./command";
import { flashGroupDriver } from "./flash-groups";
import { describeSystem, listVolumes } from "./inventory";
import { mirrorGroupDriver } from "./mirror-groups";
import { readArray } from "./reader";
import { recordOf, type Output } from "./replies";

const GREETING: Greeting<string, Output> = {
  request: queryLine("lssystem"),
  nativeIdIn: (output) => recordOf("lssystem", output).text("id"),
  cutOff: driverMessages.noSession,
  signInMs: 20_000,
};

/** A SAN Volume Controller or a Storwize system, through its CLI. */
export function connectSvc(
  settings: ConnectionSettings,
  directory: Directory,
  dial: Dial<string, Output>,
): Connection {
  const lanes = new Lanes(settings.endpoints, pinned(dial, settings), GREETING);
  const cli = new Cli(lanes.command);
  return {
    discover: async () => [await describeSystem(cli)],
    endpoints: () => lanes.addresses.states(),
    close: () => lanes.addresses.close(),
    array(system) {
      lanes.system = system;
      return {
        listVolumes: () => listVolumes(new Cli(lanes.command, LISTING_PATIENCE_MS), system.id),
        read: (_masters, patienceMs) =>
          readArray(new Cli(lanes.watch, patienceMs), system, directory),
        flashGroups: flashGroupDriver(cli, lanes),
        ...(system.traits?.mirrors !== false && {
          mirrorGroups: mirrorGroupDriver(cli, system, directory),
        }),
      };
    },
  };
}
