/** The drivers over their real transports, against a simulator process. */
import pino from "pino";
import { startDrivers } from "@/server/drivers/drivers";
import { startSimulator } from "./simulator";

const PATIENCE_MS = 30_000;

export async function startBench(estate) {
  const simulator = await startSimulator(estate);
  const log = pino({ level: "silent" });
  const dscliPath = simulator.status.dscli;
  const drivers = await startDrivers({ dscliPath, trapHost: "127.0.0.1", trapPort: 0, log });
  const directory = new Map();
  const connections = [];

  async function statusOf(id: string) {
    const { systems } = await simulator.control.status({ objects: false });
    return systems.find((system) => system.id === id);
  }

  /** `login` and `settings` replace what the simulator's status gives. */
  async function connect(id: string, { addresses = 1, login = {}, ...settings } = {}) {
    const { family, fingerprint, hosts, ports, username, password } = await statusOf(id);
    const endpoints = ports
      .slice(0, addresses)
      .map((port, at) => ({ host: hosts[at], port, username, password, ...login }));
    const all = { id, family, fingerprint, endpoints, ...settings };
    connections.push(drivers.connect(all, directory));
    return connections.at(-1);
  }

  /** Registers a system, and gives its driver. */
  async function open(id: string, options = {}) {
    const connection = await connect(id, options);
    const [system] = await connection.discover();
    directory.set(system.id, system);
    const driver = connection.array(system);
    return { ...driver, system, connection, look: () => driver.read([], PATIENCE_MS) };
  }

  function hangUp() {
    for (const connection of connections.splice(0)) connection.close();
  }

  return {
    ...{ sim: simulator.control, drivers, statusOf, connect, open },
    async reset() {
      hangUp();
      await simulator.control.heal();
      await simulator.control.quiesce();
      await simulator.control.clear();
    },
    async stop() {
      hangUp();
      await drivers.stop();
      await simulator.stop();
    },
  };
}

/** The ArrayError that `work` ends in. */
export const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error("It succeeded.")),
    ({ failure, id, message, refusals }) => ({ failure, id, message, refusals }),
  );
