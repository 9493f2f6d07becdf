import type { ConnectionSettings } from "@/server/domain/storage";
import { Addresses, type Manner } from "@/server/drivers/addresses";
import type { Connection, Directory } from "@/server/drivers/contract";
import { Lane } from "@/server/drivers/lane";
import { Channel } from "./channel";
import { flashDriver } from "./flashes";
import { groupDriver } from "./groups";
import { listSystems, listVolumes } from "./inventory";
import { mirrorDriver, pathDriver } from "./mirrors";
import { PairReader } from "./pairs";
import { readArray } from "./reader";
import type { OpenShell } from "./shell";

const HMC: Manner = { noun: "HMC", signInMs: 20_000, isSlowToSignIn: true };
/** An HMC drops a session that has been idle for long. */
const KEEP_ALIVE_MS = 300_000;

/** A DS8000, DS6000 or ESS, through DS CLI sessions that `openShell` signs in. */
export function connectDs(
  { endpoints }: ConnectionSettings,
  directory: Directory,
  openShell: OpenShell,
): Connection {
  const hmcs = new Addresses(endpoints, openShell, HMC);
  const lanes = { watch: new Lane(hmcs, true), command: new Lane(hmcs), urgent: new Lane(hmcs) };

  /** Signing in takes seconds, which a freeze does not have. A failure shows in the next poll. */
  let warming: Promise<unknown> | undefined;
  function keepUrgentLaneReady(patienceMs: number) {
    if (warming || lanes.urgent.idleMs < KEEP_ALIVE_MS) return;
    const done = () => (warming = undefined);
    warming = lanes.urgent.ask("lssi", patienceMs).then(done, done);
  }

  return {
    discover: () => listSystems(lanes.command),
    endpoints: () => hmcs.states(),
    close: () => hmcs.close(),
    array(system) {
      const channel = new Channel(system, lanes, directory);
      const pairs = new PairReader(system.id, channel.names);
      return {
        listVolumes: () => listVolumes(channel),
        async read(masters, patienceMs) {
          const reading = await readArray(channel, pairs, masters, patienceMs);
          keepUrgentLaneReady(patienceMs);
          return reading;
        },
        mirrors: mirrorDriver(channel),
        paths: pathDriver(channel),
        flashes: flashDriver(channel),
        groups: groupDriver(channel),
      };
    },
  };
}
