import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pino from "pino";
import { expect, onTestFinished, test } from "vitest";
import { systemId } from "@/server/domain/ids";
import { sessionType } from "@/server/domain/session-types/catalog";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { driversOver } from "@/server/drivers/drivers";
import { dscliShells } from "@/server/drivers/ds8000/dscli";
import { dialSsh } from "@/server/drivers/svc/ssh";
import { dialTls } from "@/server/drivers/xiv/tls";
import { Engine } from "@/server/engine/engine";
import { parseEstate } from "@/simulator/estate";
import { initialState, World } from "@/simulator/world";
import { emptyDisk, memoryStore } from "./rig/memory-store";
import { connectionsOf, wire } from "./rig/wire";
import { brokenDscli, brokenSvc, brokenXiv } from "./support/broken-arrays";
import { copySetsFor, estateFor, systemAt } from "./support/estate";
import { listening } from "./support/loopback";

const BROKEN = [
  ["DS8000", "ds", undefined, "passed the limit of 250,000 rows"],
  ["SVC", "svc", { endless: "id!" }, "passed the limit of 100,000 characters in a line"],
  ["SVC", "svc", { opening: "\0\x1b[2J?" }, "was not understood: it gives no id"],
  ["XIV", "xiv", { endless: "<command>" }, "passed the limit of 32 levels"],
  ["XIV", "xiv", { opening: "<command></a>" }, "was not understood: it is not well-formed XML"],
] as const;

async function brokenConnections(drivers) {
  const connections = [];
  for (const [at, [deviceType, family, reply]] of BROKEN.entries()) {
    const server = { svc: brokenSvc, xiv: brokenXiv }[family]?.(reply);
    // The stand-in dscli dials nothing.
    const { host, port } = server ? await listening(server) : { host: "127.0.0.1", port: 0 };
    const { fingerprint } = (await drivers.identify(family, { host, port })) ?? {};
    const id = systemId(deviceType, `BAD0${at}`);
    const endpoints = [{ host, port, username: "a", password: "b" }];
    const system = { id, deviceType, name: id, nativeId: `IBM.2107-75BAD0${at}`, wwnn: "" };
    connections.push({ settings: { id, family, fingerprint, endpoints }, systems: [system] });
  }
  return connections;
}

async function soundConnections(world, drivers) {
  const found = connectionsOf(world).map(async (settings) => {
    const connection = drivers.connect(settings, new Map());
    return { settings, systems: await connection.discover().finally(() => connection.close()) };
  });
  return Promise.all(found);
}

test("a mirror starts and freezes while other arrays answer with nonsense, or without end", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-broken-"));
  const estate = parseEstate(estateFor({ sites: 2, copySeconds: 0.1 }));
  const world = new World(initialState(estate, 0), { onTrap: () => sound.alert() });
  const sound = wire(world, (line, send) => send(line));
  const ds = dscliShells(brokenDscli(join(folder, "dscli"), "a|b"));
  const real = driversOver({ ds, svc: dialSsh, xiv: dialTls });
  const broken = await brokenConnections(real);

  const [events, errors] = [[], []];
  const engine = await Engine.start({
    store: memoryStore(emptyDisk()),
    drivers: {
      ...sound.drivers,
      connect: (settings, directory) =>
        (settings.id.includes("BAD") ? real : sound.drivers).connect(settings, directory),
    },
    connections: [...broken, ...(await soundConnections(world, sound.drivers))],
    hostDrivers: sound.hostDrivers,
    hosts: [],
    log: pino({ level: "error" }, { write: (line) => errors.push(line) }),
    onEvent: ({ message }) => events.push(message),
    onChange: () => undefined,
  });
  onTestFinished(async () => {
    await engine.stop();
    engine.arrays.detachAll();
    world.stop();
    rmSync(folder, { recursive: true });
  });

  const systems = [systemAt(1), systemAt(2)];
  const options = changeOptions(sessionType("mmfofb"), {}, {});
  await engine.createSession("one", "mmfofb", { description: "", locations: {}, options });
  const session = engine.sessions.named("one");
  const standing = () => `${session.view().state}, ${session.view().recoverable.verdict}`;
  const copySets = copySetsFor("mmfofb").map((volumes) => ({ volumes, sizeBytes: 1, uids: {} }));
  await engine.arrays.refresh(systems);
  await engine.addCopySets(session, copySets, "tester");
  await engine.command(session, "start_h1:h2", { user: "tester", choices: {} });
  await expect.poll(standing).toBe("Prepared, Yes");

  await expect
    .poll(() => broken.map(({ settings }) => engine.arrays.health(settings.id).problem))
    .toEqual(BROKEN.map(([, , , problem]) => expect.stringContaining(problem)));

  // Its trap has every array polled again, the broken ones too.
  world.verbs.write({ volumes: session.members.volumes("H1"), rate: 10 });
  world.verbs.cutLink({ systems, lss: "10" });
  await expect.poll(standing).toBe("Suspended, Yes");
  expect(world.verbs.verify({ volumes: session.members.volumes("H2") }).consistent).toBe(true);

  const lost = events.filter(({ id }) => id === "IWNL3511W");
  expect(lost.map(({ text }) => /BAD0\d/.exec(text)?.[0]).sort()).toEqual(
    BROKEN.map((_, at) => `BAD0${at}`),
  );
  expect(errors).toEqual([]);
});
