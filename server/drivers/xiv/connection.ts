import { driverMessages } from "@/server/domain/messages/drivers";
import type { ConnectionSettings } from "@/server/domain/storage";
import type { Connection, Directory } from "@/server/drivers/contract";
import { pinned, type Dial } from "@/server/drivers/identity";
import { Lanes, LISTING_PATIENCE_MS, type Greeting } from "@/server/drivers/kept-connection";
import { intercepting, WRONG_PASSWORD, type OpenLink } from "@/server/drivers/link";
import { describeSystem, listVolumes, settingsFrom } from "./inventory";
import { mirrorGroupDriver } from "./mirror-groups";
import { readArray } from "./reader";
import { refusesLogin, rowsOf } from "./replies";
import { commandOf, type Command } from "./request";
import { snapshotDriver } from "./snapshots";
import { Xcli } from "./xcli";
import type { Element } from "./xml";

const GREETING: Greeting<Command, Element> = {
  request: commandOf("config_get"),
  nativeIdIn: async (reply) => settingsFrom(await rowsOf("config_get", reply)).text("system_id"),
  cutOff: (address) => driverMessages.connectionLost(`system at ${address}`),
  // Short, since there are other addresses to try.
  signInMs: 8_000,
};

/** Every request carries the password, so any reply may refuse it. */
const watchingLogins = (open: OpenLink<Command, Element>) =>
  intercepting(open, async (link, command) => {
    const reply = await link.ask(command);
    return reply && reply !== WRONG_PASSWORD && refusesLogin(reply) ? WRONG_PASSWORD : reply;
  });

/** An XIV, through XCLI. */
export function connectXiv(
  settings: ConnectionSettings,
  directory: Directory,
  dial: Dial<Command, Element>,
): Connection {
  const lanes = new Lanes(settings.endpoints, watchingLogins(pinned(dial, settings)), GREETING);
  return {
    discover: async () => [await describeSystem(new Xcli(lanes.command))],
    endpoints: () => lanes.addresses.states(),
    close: () => lanes.addresses.close(),
    array(system) {
      lanes.system = system;
      return {
        listVolumes: async () =>
          (await listVolumes(new Xcli(lanes.command, LISTING_PATIENCE_MS), system.id)).volumes,
        read: (_masters, patienceMs) =>
          readArray(new Xcli(lanes.watch, patienceMs), system, directory),
        mirrorGroups: mirrorGroupDriver(lanes, system, directory),
        snapshots: snapshotDriver(new Xcli(lanes.command)),
      };
    },
  };
}
