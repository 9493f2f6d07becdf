import { describe, expect, test } from "vitest";
import { clashOf, KINDS, obstacleOf } from "@/server/domain/discovery/found";
import { optionsOfPace } from "@/server/domain/discovery/options";
import { Discovery } from "@/server/services/discovery/discovery";
import { describePath } from "@/server/services/paths/list";
import { Readiness } from "@/server/services/readiness/readiness";
import { subjectNamed } from "@/test/harness/subjects";
import { prepared } from "@/test/rig/kept-scenes";
import { withRig } from "@/test/rig/rig";
import { NORTH, PREPARED } from "@/test/rig/scenes";
import { copySetsFor } from "@/test/support/estate";

async function look(rig) {
  const discovery = new Discovery(rig.engine, new Readiness(rig.engine, undefined));
  return (await rig.finish(discovery.look({ fresh: true }))).found;
}

/** Replication as another console would leave it, after `commands`. */
function leftRunning(name, commands, use) {
  const { type, family, estate } = subjectNamed(name);
  return withRig({ estate: estate({}) }, async (rig) => {
    await rig.create(type.code, { family });
    rig.write("H1");
    for (const command of commands) {
      await rig.command(command);
      if (command.startsWith("Start ")) await rig.reach(PREPARED);
      else await rig.clock.pass(3);
    }
    expect(await look(rig)).toEqual([]);
    rig.engine.sessions.delete(rig.session());
    await use(rig, copySetsFor(type.code, { family }));
  });
}

async function define(rig, found) {
  const { types, start } = KINDS[found[0].kind];
  await rig.engine.createSession("one", types[0], { description: "", locations: {}, options: {} });
  await rig.add(found.flatMap(({ copySets }) => copySets));
  return () => rig.finish(rig.engine.takeOver(rig.session(), start, "tester"));
}

const byH1 = (sets) => sets.toSorted((one, other) => (one.H1 < other.H1 ? -1 : 1));

test.each([
  ["mmfofb", "metro", ["LSS 10 to 10", "LSS 11 to 11"], PREPARED],
  ["mmfofb", "copy", ["LSS 10 to 10", "LSS 11 to 11"], "Preparing, Warning, No"],
  ["gmfofb", "global", ["Global Mirror session 01"], PREPARED],
  ["mgm", "cascade", ["Global Mirror session 01"], PREPARED],
  ["mmfofb-svc", "svcMetro", [expect.stringMatching(/^group one_/)], PREPARED],
  ["gmfofbsvc", "svcGlobal", [expect.stringMatching(/^group one_/)], PREPARED],
  ["mmfofbxiv", "xivMetro", [expect.stringMatching(/^group one_/)], PREPARED],
  ["gmfofbxiv", "xivGlobal", [expect.stringMatching(/^group one_/)], PREPARED],
])("%s is found as %s, and taken over with no new copy", (name, kind, names, standing) =>
  leftRunning(name, [KINDS[kind].start], async (rig, copySets) => {
    const found = await look(rig);
    expect(found).toMatchObject(names.map((name) => ({ kind, name, flow: "Running" })));
    if (kind === "xivGlobal")
      expect(found[0].pace).toEqual({ rpoSeconds: 30, intervalSeconds: 20 });
    expect(found.map(obstacleOf)).toEqual(names.map(() => null));
    expect(byH1(found.flatMap((one) => one.copySets))).toEqual(byH1(copySets));

    const { fullCopies } = rig.sim.status();
    const takeOver = await define(rig, found);
    await takeOver();
    await rig.reach(standing);
    expect(rig.sim.status().fullCopies).toBe(fullCopies);
    expect(await look(rig)).toEqual([]);
    if (standing !== PREPARED) return;

    await rig.command("Suspend");
    await rig.clock.pass(3);
    await rig.command(kind === "cascade" ? "RecoverH3" : "Recover");
    expect(rig.verify(kind === "cascade" ? "H3" : "H2").consistent).toBe(true);
  }),
);

test("SVC pairs that stand alone are taken over with a group, and join it", () =>
  prepared("mmfofb-svc", async (rig) => {
    // Only those that leave before the last are taken out of the group.
    await rig.remove(rig.volumes("H1").slice(1), { keepOnHardware: true });
    await rig.remove(rig.volumes("H1"), { keepOnHardware: true });
    await rig.finish(rig.engine.deleteSession(rig.session()));
    const found = await look(rig);
    expect(found.map(({ name }) => name).sort()).toEqual([
      expect.stringMatching(/^group/),
      ...[1, 4, 5].map((n) => `volume v${n}`),
    ]);
    expect(clashOf(found)).toBeNull();
    const { fullCopies } = rig.sim.status();
    const takeOver = await define(rig, found);
    await takeOver();
    await rig.reach(PREPARED);
    expect(rig.sim.status().fullCopies).toBe(fullCopies);
  }));

test("an XIV's schedule becomes the session's, if a session can have it", () => {
  const scheduleOf = (intervalSeconds) => optionsOfPace({ rpoSeconds: 900, intervalSeconds });
  expect([20, 300, null, 25].map(scheduleOf)).toEqual([
    ...["min_interval", "00:05:00", "never"].map((schedule) => ({ rpo: 900, schedule })),
    null,
  ]);
});

describe.each(["mmfofb", "mmfofb-svc", "mmfofbxiv"])("%s that was failed over", (name) => {
  test("is listed as stopped, and a takeover that comes too late leaves its targets alone", () =>
    leftRunning(name, ["Start H1->H2", "Suspend", "Recover"], async (rig, copySets) => {
      const found = await look(rig);
      expect(found.length).toBeGreaterThan(0);
      for (const one of found) expect(obstacleOf(one)).toContain("Some pairs have stopped");

      const takeOver = await define(rig, [{ ...found[0], copySets }]);
      rig.write("H2");
      await expect(takeOver()).rejects.toThrow("have stopped since they were found");
      await rig.clock.pass(3);
      expect(rig.sim.unwritable({ volumes: rig.volumes("H2") })).toEqual([]);
    }));
});

test("a group that is partly a session's says so, and a silent target is named", () =>
  leftRunning("mmfofb-svc", ["Start H1->H2"], async (rig, copySets) => {
    const [found] = await look(rig);
    rig.sim.mute({ system: found.systems[1] });
    await rig.clock.pass(90);
    expect((await look(rig)).map(obstacleOf)).toEqual([expect.stringContaining("does not answer")]);
    rig.sim.heal();
    await rig.clock.pass(90);
    await define(rig, [{ ...found, copySets: copySets.slice(1) }]);
    const [rest] = await look(rig);
    expect(rest.id).not.toBe(found.id);
    expect(obstacleOf(rest)).toContain("also holds 3 volumes of a session");
  }));

test("pairs and paths to a machine of no known type are listed, and polling goes on", () =>
  leftRunning("mmfofb", [KINDS.metro.start], async (rig) => {
    rig.tap = async (line, send) => {
      const reply = await send(line);
      const isOfNorth = line.includes("-dev IBM.2107-75AAA11");
      return isOfNorth ? reply.replaceAll("IBM.2107-750BB21", "IBM.9999-750BB21") : reply;
    };
    const foreign = "OTHER:BOX:IBM.9999-750BB21";
    expect((await look(rig)).map((one) => [one.name, one.systems, obstacleOf(one)])).toEqual(
      ["LSS 10 to 10", "LSS 11 to 11"].map((name) => [
        name,
        [NORTH, foreign],
        `${foreign} does not answer, or has not been added.`,
      ]),
    );
    const [path] = rig.engine.paths.lastSeen(NORTH).values();
    expect(describePath(rig.engine, path)).toMatchObject({ state: "up", managed: false });

    const { at } = rig.engine.arrays.reading(NORTH);
    await rig.clock.pass(60);
    expect(rig.engine.arrays.reading(NORTH).at).toBeGreaterThan(at);
  }));
