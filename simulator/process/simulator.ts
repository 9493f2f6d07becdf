import { randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { AddressInfo, Server } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { addressFile, controlClient, findSimulator, simFolder } from "@/simulator/control/client";
import type { Control, SimulatorStatus } from "@/simulator/control/client";
import { controlServer } from "@/simulator/control/server";
import { DEMO_ESTATE } from "@/simulator/demo-estate";
import { BadInput, messageOf } from "@/simulator/errors";
import { parseEstate } from "@/simulator/estate";
import { KINDS } from "@/simulator/families";
import type { Verbs } from "@/simulator/verbs";
import { initialState, World } from "@/simulator/world";
import { hostServers } from "./host-ports";
import { LISTENERS } from "./listeners";
import { loadState, saveRegularly, saveState, type Saved } from "./saved-state";
import { sendTrap } from "./trap-sender";

const HOST = "127.0.0.1";

export interface SimulatorOptions {
  dataDir: string;
  /** Without one: the estate saved in the data folder, or else the demo's. */
  estateFile?: string;
  trapPort?: number;
  log: (line: string) => void;
}

/** Puts a world behind loopback ports, and keeps its state in the data folder. */
export async function runSimulator(options: SimulatorOptions) {
  const { dataDir, log } = options;
  if (await findSimulator(dataDir)) {
    throw new BadInput(`A simulator is already running for ${dataDir}.`);
  }
  const folder = simFolder(dataDir);
  const saved = restoreOrCreate(folder, options.estateFile);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const dscli = writeLauncher(folder);

  const world = new World(saved.world, {
    onTrap(trap) {
      if (saved.world.trapPort) sendTrap(saved.world.trapPort, trap);
    },
  });
  if (options.trapPort !== undefined) world.verbs.trapPort({ port: options.trapPort });

  const servers = await openManagementPorts(world, saved.ports, log);
  const { caFile, servers: agents } = hostServers(world, saved, folder);
  for (const { name, server } of agents) {
    servers.push(server);
    saved.ports[name] = [await listenAgain(server, saved.ports[name]?.[0], name, log)];
  }
  const status = (...input: Parameters<Verbs["status"]>): SimulatorStatus => {
    const { systems, hosts, ...rest } = world.verbs.status(...input);
    const reachable = systems.map((system) => {
      const ports = saved.ports[system.id] ?? [];
      const { addresses, family } = world.system(system.id);
      const hosts = addresses.map((address) => KINDS[family].hosts?.[address - 1] ?? HOST);
      return { ...system, host: HOST, hosts, port: ports[0] ?? 0, port2: ports[1], ports };
    });
    const portOf = (name: string) => saved.ports[name]?.[0] ?? 0;
    const placed = hosts.map((host) => ({ ...host, host: HOST, port: portOf(host.name), caFile }));
    return { systems: reachable, hosts: placed, dscli, ...rest };
  };
  const token = randomBytes(24).toString("base64url");
  const controlPort = controlServer({ ...world.verbs, status }, token);
  const address = { port: await listen(controlPort, 0), token };

  const save = () => saveState(folder, saved);
  save();
  const stopSaving = saveRegularly(save, (error) => log(`Saving failed: ${messageOf(error)}`));
  writeFileSync(addressFile(dataDir), JSON.stringify(address), { mode: 0o600 });

  const control: Control = controlClient(address);
  return {
    control,
    async stop() {
      stopSaving();
      world.stop();
      for (const server of [...servers, controlPort]) server.close();
      controlPort.closeAllConnections();
      save();
      await rm(addressFile(dataDir), { force: true });
    },
  };
}

function restoreOrCreate(folder: string, estateFile: string | undefined): Saved {
  const given = estateFile === undefined ? undefined : parseEstate(readJson(estateFile));
  const saved = loadState(folder);
  if (!saved) {
    const estate = given ?? parseEstate(DEMO_ESTATE);
    return { world: initialState(estate, estate.seed ?? randomInt(2 ** 47)), ports: {} };
  }
  if (given && !isDeepStrictEqual(given, saved.world.estate)) {
    throw new BadInput(
      `${folder} holds the arrays of another estate. Leave out --estate to keep them, or use a new data folder.`,
    );
  }
  return saved;
}

function readJson(file: string): unknown {
  try {
    // TextDecoder drops the byte-order mark that some editors add.
    return JSON.parse(new TextDecoder().decode(readFileSync(file)));
  } catch (error) {
    throw new BadInput(`The estate file ${file} cannot be read: ${messageOf(error)}`);
  }
}

/** A script that runs the stand-in with this Node, whatever its caller's PATH. */
function writeLauncher(folder: string): string {
  const program = ["./dscli.js", "../../dist/dscli.js"]
    .map((path) => fileURLToPath(new URL(path, import.meta.url)))
    .find((path) => existsSync(path));
  if (!program) throw new BadInput("dist/dscli.js is missing. Run npm run build:server.");
  const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;
  const launcher = join(folder, "dscli");
  const script = `#!/bin/sh\nexec ${quote(process.execPath)} ${quote(program)} "$@"\n`;
  writeFileSync(launcher, script, { mode: 0o700 });
  return launcher;
}

async function openManagementPorts(world: World, ports: Saved["ports"], log: (l: string) => void) {
  const servers: Server[] = [];
  for (const system of world.state.systems) {
    const { id, family, addresses } = system;
    const open = async (address: number) => {
      const server = LISTENERS[family](world, id, address);
      servers.push(server);
      return listenAgain(server, ports[id]?.[address - 1], `address ${address} of ${id}`, log);
    };
    const { hosts } = KINDS[family];
    const opened = [];
    for (const address of hosts ? [1] : addresses) opened.push(await open(address));
    ports[id] = opened;
    if (!hosts) continue;

    // Not every operating system has more loopback addresses than the first.
    const [port = 0] = opened;
    system.addresses = [1];
    for (let address = 2; address <= hosts.length; address++) {
      const server = LISTENERS[family](world, id, address);
      if (!(await listen(server, port, hosts[address - 1]).catch(() => false))) continue;
      servers.push(server);
      system.addresses.push(address);
      opened.push(port);
    }
  }
  return servers;
}

function listenAgain(server: Server, earlier = 0, what: string, log: (line: string) => void) {
  return listen(server, earlier).catch(async () => {
    const port = await listen(server, 0);
    log(`Port ${earlier} is taken, so ${what} has moved to port ${port}.`);
    return port;
  });
}

async function listen(server: Server, port: number, host = HOST): Promise<number> {
  await once(server.listen(port, host), "listening");
  return (server.address() as AddressInfo).port;
}
