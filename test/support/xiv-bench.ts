import { inflateSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import { createWorld } from "@/simulator/world";

const NAMES = ["a", "b", "c", "d"];

export const xivEntry = (serial, site, rest = {}) => ({
  type: "xiv",
  serial,
  site,
  password: "secret",
  volumes: [
    { names: NAMES, pool: "gold", gib: 16 },
    { names: ["Big one"], pool: "silver", gib: 32 },
  ],
  ...rest,
});

const OPTIONS = { user: "admin", password: "secret", "i-am-sure": "yes" };

export function xcliRequest(command, args = {}, options = {}) {
  const elements = (tag, values) =>
    Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `<${tag} name="${name}" value="${value}"/>`)
      .join("");
  const body = elements("option", { ...OPTIONS, ...options }) + elements("argument", args);
  return `<command id="1" type="${command}" close_on_return="no">${body}</command>`;
}

export function xcliReply(xml) {
  const packed = /<compressed_return value="(.*?)"/.exec(xml)?.[1];
  const plain = /<return>(.*)<\/return>/s.exec(xml)?.[1] ?? "";
  const lines = (packed ? inflateSync(Buffer.from(packed, "base64")).toString() : plain).trim();
  const rowOf = (line) =>
    Object.fromEntries([...line.matchAll(/<(\w+) value="(.*?)"\/>/g)].map((m) => m.slice(1)));
  return {
    code: /<code value="(\w+)"/.exec(xml)?.[1],
    rows: lines ? lines.split("\n").map(rowOf) : [],
  };
}

/** Two simulated XIVs in process, on a fake clock that starts on a whole minute. */
export function xivBench(rest = {}) {
  vi.useFakeTimers({ now: new Date("2026-03-01T12:00:00Z") });
  const world = createWorld({
    copySeconds: 2,
    systems: [xivEntry("7800001", "North", rest), xivEntry("7800002", "South", rest)],
  });
  onTestFinished(() => {
    world.stop();
    vi.useRealTimers();
  });

  function side(serial, target) {
    const id = `XIV:BOX:${serial}`;
    const send = async (...request) => {
      const session = world.openSession(id, 1, "", "");
      return xcliReply(
        await session.execute(xcliRequest(...request)).finally(() => session.close()),
      );
    };
    const run = async (command, args) => {
      const { code, rows } = await send(command, args);
      if (code !== "SUCCESS") throw new Error(`${command} answered ${code}`);
      return rows;
    };
    const volumes = (...names) => names.map((name) => `XIV:VOL:${serial}:${name}`);
    return {
      id,
      target,
      run,
      volumes,
      code: async (...request) => (await send(...request)).code,
      names: async (command, args) => (await run(command, args)).map(({ name }) => name),
      mirror: async (args = { cg: "g" }) => (await run("mirror_list", args))[0],
      write: (...names) => world.verbs.write({ volumes: volumes(...names) }),
      verify: (...names) => world.verbs.verify({ volumes: volumes(...names) }),
    };
  }

  const [north, south] = [side("7800001", "target_40002"), side("7800002", "target_40001")];
  const pass = (seconds) => vi.advanceTimersByTime(seconds * 1000);

  async function mirrorVolumes(names, settings = {}) {
    for (const vol of names) {
      await north.run("mirror_create", { target: north.target, vol, slave_vol: vol, ...settings });
      await north.run("mirror_activate", { vol });
    }
    pass(3);
  }

  /** Makes the mirrored group g. */
  async function mirrorGroup(names, settings = {}) {
    await mirrorVolumes(names, settings);
    for (const { run } of [north, south]) await run("cg_create", { cg: "g", pool: "gold" });
    await north.run("mirror_create", { target: north.target, cg: "g", slave_cg: "g", ...settings });
    await north.run("mirror_activate", { cg: "g" });
    for (const vol of names) await north.run("cg_add_vol", { cg: "g", vol });
  }

  const link = { systems: [north.id, south.id] };
  return { world, sim: world.verbs, north, south, link, pass, mirrorVolumes, mirrorGroup };
}
