import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { namedCopySets, namedSystems, XIVS } from "./support/named-estate";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

let simulator, server, cli;

beforeAll(async () => {
  const xiv = ["data", "voided", "refusing", "shared", "tight", "scripted", "silent"];
  simulator = await startSimulator({ systems: namedSystems({ xiv }).slice(0, 1) });
  server = await startTestServer({ simulator });
  cli = csmcliFor(server);
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

async function snapshotSession(session, ...groups) {
  const { sessions, snapshots, copySets, events } = server.admin;
  const sets = namedCopySets("snap", "xiv", session);
  const volumes = sets.map(({ H1 }) => H1);
  await sessions.create.mutate({ name: session, type: "snap" });
  await copySets.add.mutate({ session, copySets: sets });
  const run = (action, choices?, token?) =>
    sessions.run.mutate({ name: session, action, choices, token });
  for (const newName of groups) await run("create_snapshot", { newName });
  const writeOf = async (ids) => (await simulator.control.verify({ volumes: ids })).write;
  return {
    run,
    volumes,
    act: (action, group, choices?, token?) =>
      snapshots.run.mutate({ session, group, action, choices, token }),
    preview: (action, group, choices?) =>
      snapshots.preview.query({ session, group, action, choices }),
    groups: async () => (await snapshots.list.query({ session })).rows,
    events: async () => (await events.list.query({ session })).rows.toReversed(),
    /** The last write that a group holds or, without one, that the volumes do. */
    async holds(group?) {
      if (!group) return writeOf(volumes);
      return writeOf((await snapshots.get.query({ session, group })).snapshots.map(({ id }) => id));
    },
    async writeSome() {
      const before = await writeOf(volumes);
      await simulator.control.write({ volumes });
      await expect.poll(() => writeOf(volumes)).toBeGreaterThan(before);
      await simulator.control.quiesce({ volumes });
      return writeOf(volumes);
    },
  };
}

test("each action does to the data what it says", async () => {
  const { run, act, groups, holds, writeSome, events } = await snapshotSession("data");
  const first = await writeSome();
  await run("create_snapshot", { newName: "before patch", priority: 2 });
  const second = await writeSome();
  await act("duplicate", "before patch");
  await act("rename", "data.snap_group_00001", { newName: "copy" });
  expect(await holds("copy")).toBe(first);
  await act("overwrite", "copy");
  expect(await holds("copy")).toBe(second);

  await run("restore", { restoreFrom: "before patch" });
  expect(await holds()).toBe(first);
  expect((await refusalOf(act("restore", "before patch", { restoreFrom: "copy" }))).text).toContain(
    "Unlock it first",
  );
  await act("unlock", "before patch");
  await act("restore", "before patch", { restoreFrom: "copy" });
  expect([await holds("before patch"), await holds()]).toEqual([second, first]);

  await act("unlock", "copy");
  await act("lock", "copy");
  await act("set_priority", "copy", { priority: 4 });
  await act("delete", "before patch");
  expect(await groups()).toMatchObject([
    { name: "copy", locked: true, modified: true, priority: 4, snapshotCount: 2 },
  ]);
  expect((await refusalOf(server.admin.sessions.remove.mutate({ name: "data" }))).id).toBe(
    "IWNL1229E",
  );
  await act("disband", "copy");
  expect((await server.admin.sessions.get.query({ name: "data" })).state).toBe("Defined");

  const logged = await events();
  expect(logged.map(({ text }) => text)).toEqual(
    expect.arrayContaining([
      "Restore (from before patch) was issued in session data, with consent given in advance.",
      "The action set_priority (priority 4) was issued for snapshot group copy of session data, with consent given in advance.",
    ]),
  );
  // None of it is taken for somebody else's work.
  expect(logged.filter(({ messageId }) => /^IWNL122[123]/.test(messageId))).toEqual([]);
});

test("a preview names what is lost, and is void once the groups change", async () => {
  const { act, preview, groups, run } = await snapshotSession("voided", "one", "two");
  const deleting = await preview("delete", "one");
  expect(deleting).toMatchObject({
    destructive: true,
    warnings: [
      expect.stringMatching(/^The data in one \(2 snapshots, taken .* UTC\) will be lost/),
    ],
  });
  const request = { name: "voided", action: "restore", choices: { restoreFrom: "one" } };
  const restoring = await server.admin.sessions.preview.query(request);
  expect(restoring.warnings).toEqual([expect.stringContaining("H1 goes back to one")]);

  await act("overwrite", "one");
  expect((await refusalOf(act("delete", "one", {}, deleting.token))).id).toBe("IWNL1021E");
  expect((await refusalOf(run("restore", request.choices, restoring.token))).id).toBe("IWNL1021E");
  expect(await groups()).toHaveLength(2);

  await act("delete", "one", {}, (await preview("delete", "one")).token);
  expect(await preview("delete", "two")).toMatchObject({
    next: "Defined",
    warnings: [expect.anything(), "No other unmodified group holds every volume."],
  });
});

test("bad requests are refused with their cause, and change nothing", async () => {
  const { act, run, groups } = await snapshotSession("refusing", "only");
  const { sessions, snapshots } = server.admin;
  await sessions.create.mutate({ name: "mirror", type: "mmfofbxiv" });
  const before = await groups();
  const cases = [
    [() => run("create_snapshot", { newName: "a;b" }), "IWNL1227E"],
    [() => act("rename", "only", { newName: "most-recent-x" }), "IWNL1227E"],
    [() => act("duplicate", "only", { newName: "only" }), "IWNL1202E"],
    [() => act("rename", "only"), "IWNL1206E"],
    [() => act("delete", "only", { priority: 2 }), "IWNL1205E"],
    [() => act("delete", "other"), "IWNL1201E"],
    [() => act("lock", "only"), "IWNL1204E"],
    [() => run("restore", { restoreFrom: "other" }), "IWNL1201E"],
    [() => snapshots.list.query({ session: "mirror" }), "IWNL1225E"],
    [() => sessions.create.mutate({ name: "x".repeat(59), type: "gmfofbxiv" }), "IWNL1228E"],
  ];
  for (const [request, id] of cases) expect((await refusalOf(request())).id, `${request}`).toBe(id);
  expect((await refusalOf(run("create_snapshot", { priority: 5 }))).text).toContain("at most 4");
  expect(await groups()).toEqual(before);
});

test("everyone lists, and only the session's operators act", async () => {
  await snapshotSession("shared", "kept");
  const request = { session: "shared", group: "kept", action: "unlock" };
  const stranger = await server.addUser("stranger", "operator");
  expect((await stranger.snapshots.list.query({ session: "shared" })).total).toBe(1);
  expect((await refusalOf(stranger.snapshots.preview.query(request))).id).toBe("IWNL4025E");
  expect((await refusalOf(stranger.snapshots.run.mutate(request))).id).toBe("IWNL4025E");
  const owner = await server.addUser("owner", "operator", ["shared"]);
  await owner.snapshots.run.mutate(request);
  expect((await owner.snapshots.get.query(request)).locked).toBe(false);
});

test("a group that the array deletes for space is logged once", async () => {
  const { volumes, groups, events } = await snapshotSession("tight", "doomed");
  await simulator.control.write({ volumes, rate: 500 });
  await expect.poll(groups).toEqual([]);
  await simulator.control.quiesce({ volumes });
  await expect
    .poll(async () => (await events()).filter(({ messageId }) => messageId === "IWNL1221W"))
    .toMatchObject([{ text: expect.stringContaining("doomed of session tight is gone") }]);
});

test("csmcli makes, lists and changes groups", async () => {
  const types = await cli.table("lscptypes -devtype xiv");
  expect(types.map((line) => line.split("|")[0]).join()).toBe("Copy Type,snap,mmfofbxiv,gmfofbxiv");
  await snapshotSession("scripted");
  await cli.batch([
    "cmdsess -quiet -action create_snapshot scripted",
    "cmdsess -quiet -action create_snapshot -newname nightly -priority 3 scripted",
    "cmdsnapgrp -quiet -group nightly -action unlock scripted",
    "cmdsess -quiet -action restore -restorefrom scripted.snap_group_00001 scripted",
  ]);
  expect(await cli.table("lssnapgrp -l scripted")).toEqual([
    "Name|Timestamp|Deletion Priority|Restore Master|Locked|Modified",
    expect.stringMatching(/^scripted.snap_group_00001\|20\S+Z\|1\|Yes\|Yes\|No$/),
    expect.stringMatching(/^nightly\|20\S+Z\|3\|Yes\|No\|Yes$/),
  ]);
  expect(await cli.table("lssnapshots -l -group nightly scripted")).toEqual([
    "Name|H1 Volume ID|Size|Size Unit",
    expect.stringMatching(/^nightly.scripted_h1\|XIV:VOL:7800001:\d+\|16.0\|GiB$/),
    expect.stringMatching(/^nightly.scripted_h2\|/),
  ]);
  const actions = await cli.table("lssnapgrpactions -group nightly scripted");
  expect(actions.map((line) => line.split("|")[0]).join()).toBe(
    "Action,delete,disband,duplicate,lock,overwrite,rename,restore,set_priority",
  );
  expect(await cli.ok("showsess scripted")).toMatch(
    /^H1 Pool +XIV:POOL:7800001:\d+\nH1 Consistency Group scripted_\w+\nDetailed Status/m,
  );

  const unpaired = await cli.run("-noinfo", { input: "lspair scripted\nlsrolepairs scripted" });
  expect([unpaired.code, ...idsIn(unpaired.err)]).toEqual([0, "IWNL1224I", "IWNL1224I"]);
  const lacking = await cli.run("cmdsess -quiet -action restore scripted");
  expect(lacking.err).toContain("-restorefrom with -action restore");
  const declined = await cli.run("cmdsnapgrp -group nightly -action delete scripted", {
    input: "n",
  });
  expect(declined.out + declined.err).toContain("will be lost for good");
  await cli.ok("cmdsnapgrp -group nightly -action delete scripted", { input: "y" });
  expect(await cli.table("lssnapgrp scripted")).toHaveLength(2);
});

test("a silent array's groups are unknown, not gone", async () => {
  const { groups, events } = await snapshotSession("silent", "unseen");
  onTestFinished(() => simulator.control.heal());
  await simulator.control.failSystem({ system: XIVS[0] });
  const known = () => server.admin.sessions.get.query({ name: "silent" });
  await expect.poll(async () => (await known()).snapshots.groups).toBe(null);
  expect((await refusalOf(groups())).id).toBe("IWNL1226E");
  await simulator.control.heal();
  await expect.poll(groups).toHaveLength(1);
  expect((await events()).map(({ messageId }) => messageId)).not.toContain("IWNL1221W");
});
