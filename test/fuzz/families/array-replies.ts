/** The real drivers, given what the simulator said to them, with one reply damaged. */
import { ArrayError } from "@/server/drivers/contract";
import { driversOver } from "@/server/drivers/drivers";
import { hostDriversOver } from "@/server/drivers/host/driver";
import { instanceOf } from "@/test/fuzz/trial";
import { subjectNamed } from "@/test/harness/subjects";
import { withRig } from "@/test/rig/rig";
import { DIALECTS } from "@/test/rig/transports";
import { connectionsOf, wire } from "@/test/rig/wire";

const isRefusal = instanceOf(ArrayError);
const PATIENCE_MS = 60_000;
const SUBJECTS = ["pmgm", "pmmsvc", "gmfofbxiv", "snap"];

async function askEverything(drivers, settings, masters) {
  const directory = new Map();
  const connection = drivers.connect(settings, directory);
  try {
    for (const system of await connection.discover()) {
      directory.set(system.id, system);
      const array = connection.array(system);
      await array.listVolumes();
      const own = masters.filter(({ master }) => master.includes(system.id.split(":").at(-1)));
      await array.read(own, PATIENCE_MS);
      for (const master of own) await array.groups.metrics(master);
    }
  } finally {
    connection.close();
  }
}

/** What the first and the last array of a running session answer. */
function record(name: string) {
  const { type, family, estate } = subjectNamed(name);
  return withRig({ estate: estate({}) }, async (rig) => {
    await rig.create(type.code, { family });
    await rig.command(rig.validCommands()[0]);
    await rig.clock.pass(20);
    const masters = Object.values(rig.session().runtime.groups);
    const recordings = [];
    for (const settings of connectionsOf(rig.world).slice(0, 2)) {
      const replies = new Map<string, string>();
      const { drivers } = wire(rig.world, async (line, send) =>
        replies.set(line, await send(line)).get(line),
      );
      await rig.finish(askEverything(drivers, settings, masters));
      recordings.push({ settings, masters, replies });
    }
    return recordings;
  });
}

/** As the transports do, it hangs up on what is not a whole document. */
function answering(replyTo: (line: string) => string | undefined) {
  const open = (dialect) => async () => ({
    isOpen: true,
    close: () => undefined,
    async ask(request) {
      const text = replyTo(dialect.lineOf(request));
      try {
        return text === undefined ? null : (dialect.replyOf(text) ?? null);
      } catch {
        return null;
      }
    },
  });
  const [ds, svc, xiv] = [DIALECTS.ds, DIALECTS.svc, DIALECTS.xiv].map(open);
  return driversOver({ ds, svc: () => svc, xiv: () => xiv });
}

const samplesIn = ({ settings, masters, replies }) =>
  [...replies].map(([line, valid]) => ({
    name: `${settings.family} ${line.split(" ")[0]}`,
    valid,
    isRefusal,
    read(bytes: Buffer) {
      const drivers = answering((asked) => (asked === line ? `${bytes}` : replies.get(asked)));
      return askEverything(drivers, settings, masters);
    },
  }));

const VOLUME = "DS8000:2107.AAA11:VOL:1000";
const HOST_RESULTS = {
  hello: { version: 1, type: "zos", name: "SYSA", freezes: true },
  devices: { volumes: [VOLUME] },
  read: {
    members: ["SYSA"],
    devicesRevision: "7",
    configs: [
      {
        ...{ id: "one", revision: "3", failedVolume: VOLUME, frozeAt: 5 },
        members: [{ name: "SYSA", standing: "ready", reason: null, on: "source" }],
        swap: { id: "swap", phase: "done", pausedMs: 40 },
      },
    ],
  },
};

const hostSample = ([damaged, result]) => ({
  name: `host ${damaged}`,
  valid: JSON.stringify(result),
  isRefusal,
  async read(bytes: Buffer) {
    const host = hostDriversOver(async (_settings, listener) => ({
      close: () => undefined,
      send(request) {
        const { id, op } = JSON.parse(request);
        const text = op === damaged ? bytes : JSON.stringify(HOST_RESULTS[op]);
        listener.onLine(`{"result":${text},"id":${id}}`);
      },
    })).connect({ host: "SYSA", port: 1, username: "a", password: "b" }, () => undefined);
    await Promise.all([host.read(PATIENCE_MS), host.devices()]).finally(host.close);
  },
});

export async function arrayReplies() {
  const samples = Object.entries(HOST_RESULTS).map(hostSample);
  for (const name of SUBJECTS) samples.push(...(await record(name)).flatMap(samplesIn));
  return samples;
}
