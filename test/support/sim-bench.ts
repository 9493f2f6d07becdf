import { onTestFinished, vi } from "vitest";
import type { EstateInput } from "@/simulator/estate";
import type { Trap } from "@/simulator/system";
import { createWorld } from "@/simulator/world";

const volumes = [
  { ids: "1000-101F", format: "FB", gib: 16 },
  ...["1100-1103", "1200-1203", "1300-1303"].map((ids) => ({ ids, format: "FB", gib: 16 })),
  { ids: "1400", format: "FB", gib: 1 },
  { ids: "1401", format: "FB", gib: 16, spaceEfficient: true },
  { ids: "1402", format: "FB", gib: 16, online: true },
  { ids: "1403", format: "FB", gib: 16, reserved: true },
  { ids: "2000-2001", format: "CKD", gib: 8 },
];

export const BENCH_ESTATE: EstateInput = {
  holdSeconds: 60,
  copySeconds: 2,
  systems: [
    { type: "ds8000", serial: "AAA11", site: "North", volumes },
    { type: "ds8000", serial: "0BB21", site: "South", volumes },
    { type: "ds8000", serial: "DDD41", site: "Far", volumes },
    { type: "ess", serial: "CCC31", site: "North", volumes: volumes.slice(0, 4) },
  ],
};

export const pass = (seconds: number) => vi.advanceTimersByTimeAsync(seconds * 1000);

/** An in-process world under fake timers, driven by raw DS CLI commands: for the simulator's own tests. */
export function bench(estate = BENCH_ESTATE) {
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 5, 12) });
  const traps: Trap[] = [];
  const world = createWorld(estate, { onTrap: (trap) => traps.push(trap) });
  onTestFinished(() => {
    world.stop();
    vi.useRealTimers();
  });

  const [a, b, c, ess] = world.verbs.status().systems.map(({ id, image, username, password }) => {
    const open = (profile = {}, hmc: 1 | 2 = 1) =>
      world.openSession(id, hmc, username, password, { banner: "off", ...profile });
    const send = async (line: string) => {
      const session = open({ format: "delim" });
      return session.execute(line).finally(() => session.close());
    };
    const run = async (line: string) => {
      const text = await send(line);
      if (/^CMU\w+E /m.test(text)) throw new Error(`${line}\n${text}`);
      return text;
    };
    const rows = async (line: string) => {
      const [header, , ...lines] = (await run(line)).trimEnd().split("\n");
      const names = header.split(",");
      return lines.map((row) => Object.fromEntries(row.split(",").map((v, i) => [names[i], v])));
    };
    const fields = async (line: string) =>
      Object.fromEntries(
        (await run(line))
          .trimEnd()
          .split("\n")
          .map((row) => row.split(",")),
      );
    const pairs = async () =>
      (await rows("lspprc 0000-FFFF")).map(({ ID, State, Reason }) =>
        [ID, State, ...(Reason === "-" ? [] : [`(${Reason})`])].join(" "),
      );
    const vols = (...numbers: string[]) => numbers.map((n) => `${id.replace(":BOX", "")}:VOL:${n}`);
    return { id, image, open, send, run, rows, fields, pairs, vols };
  });

  type Box = typeof a;
  const to = (source: Box, target: Box) => `-dev ${source.image} -remotedev ${target.image}`;
  async function wwnn(source: Box, target: Box) {
    const [{ WWNN }] = await target.rows("lssi");
    return `${to(source, target)} -remotewwnn ${WWNN}`;
  }
  async function paths(source: Box, target: Box, flags = "-consistgrp", lsss = ["10:10", "11:11"]) {
    for (const [from, onto] of lsss.map((pair) => pair.split(":"))) {
      const ends = `${await wwnn(source, target)} -srclss ${from} -tgtlss ${onto}`;
      await source.run(`mkpprcpath ${ends} ${flags} I0010:I0110`);
    }
  }
  return { world, sim: world.verbs, traps, a, b, c, ess, to, wwnn, paths };
}

/** Two volumes on two LSSs, and the pairs of like-numbered volumes. */
export const TWO = ["1000", "1100"];
export const PAIRS = "1000:1000 1100:1100";
export const JOURNALS = "1000:1200 1100:1300";
