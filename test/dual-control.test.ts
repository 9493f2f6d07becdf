import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { DIRECTORY_PRESETS } from "@/server/domain/directory";
import { csmcliFor } from "./support/csmcli";
import { namedCopySets, namedSystems } from "./support/named-estate";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

let simulator, server, admin, second, operator, outsider, alone;

const [firstSet, secondSet] = namedCopySets("mmfofbxiv", "xiv", "mirror");

beforeAll(async () => {
  const systems = namedSystems({ xiv: ["mirror", "snap", "later"] });
  simulator = await startSimulator({ systems, copySeconds: 0.1 });
  server = await startTestServer({ simulator });
  ({ admin } = server);
  await admin.sessions.create.mutate({ name: "mirror", type: "mmfofbxiv" });
  await admin.sessions.create.mutate({ name: "snap", type: "snap" });
  operator = await server.addUser("operator", "operator", ["mirror", "snap"]);
  outsider = await server.addUser("outsider", "operator");
  alone = await refusalOf(admin.approvals.setDualControl.mutate({ isOn: true }));
  second = await server.addUser("second", "admin");
  await admin.approvals.setDualControl.mutate({ isOn: true });
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});
afterEach(() => vi.useRealTimers());

/** The request that a call became. */
async function held(call) {
  const { id, text } = await refusalOf(call);
  expect(id, text).toBe("IWNL4300W");
  return { id: Number(/request (\d+)/.exec(text)[1]) };
}

const idOf = async (call) => (await refusalOf(call)).id;
const approve = (request, by = second) => by.approvals.approve.mutate(request);
const show = (request) => admin.approvals.get.query(request);
const mirror = () => admin.sessions.get.query({ name: "mirror" });
const start = () => operator.sessions.run.mutate({ name: "mirror", action: "start_h1:h2" });
const users = async () => (await admin.access.users.list.query()).rows.map(({ name }) => name);

test("it needs two local administrators, to be turned on and from then on", async () => {
  expect(alone.id).toBe("IWNL4325E");
  expect(await idOf(admin.access.users.remove.mutate({ name: "second" }))).toBe("IWNL4325E");
});

test("a mirror copies onto no volume until a second person has approved", async () => {
  await operator.copySets.add.mutate({ session: "mirror", copySets: [firstSet] });
  const stale = await held(start());
  expect((await show(stale)).details[0]).toContain("This overwrites 1 H2 volume");
  await operator.copySets.add.mutate({ session: "mirror", copySets: [secondSet] });
  expect(await idOf(approve(stale))).toBe("IWNL4323E");
  expect([(await show(stale)).state, (await mirror()).state]).toEqual(["Void", "Defined"]);
  const removal = { session: "mirror", h1s: [secondSet.H1] };
  await operator.copySets.remove.mutate(removal);

  const request = await held(start());
  const { token } = await operator.account.tokens.create.mutate({ name: "other door" });
  expect(await idOf(approve(request, operator))).toBe("IWNL4322E");
  expect(await idOf(approve(request, server.client(token)))).toBe("IWNL4322E");
  expect(await idOf(approve(request, outsider))).toBe("IWNL4025E");
  expect(await idOf(outsider.approvals.reject.mutate(request))).toBe("IWNL4025E");
  const both = await Promise.allSettled([approve(request), approve(request, admin)]);
  expect(both.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect((await admin.events.list.query({ search: "with the approval of" })).rows).toMatchObject([
    { user: "operator", session: "mirror" },
  ]);
  await expect.poll(async () => (await mirror()).state).toBe("Prepared");

  const file = Buffer.from(`H1,H2\n${secondSet.H1},${secondSet.H2}\n`).toString("base64");
  await held(operator.copySets.add.mutate({ session: "mirror", copySets: [secondSet] }));
  const addition = await held(operator.copySets.import.mutate({ session: "mirror", file }));
  expect((await show(addition)).details[1]).toContain("mirror_h2");
  expect((await mirror()).copySets).toBe(1);
  await approve(addition);
  expect((await mirror()).copySets).toBe(2);

  await operator.sessions.run.mutate({ name: "mirror", action: "suspend" });
  expect((await mirror()).state).toBe("Suspended");
});

test("a snapshot is taken at once, and lost or restored only with approval", async () => {
  const copySets = namedCopySets("snap", "xiv", "snap");
  await operator.copySets.add.mutate({ session: "snap", copySets });
  const run = (action, choices) => operator.sessions.run.mutate({ name: "snap", action, choices });
  const act = (action) => operator.snapshots.run.mutate({ session: "snap", group: "one", action });
  const groups = async () => (await admin.snapshots.list.query({ session: "snap" })).total;
  await run("create_snapshot", { newName: "one" });
  await held(run("restore", { restoreFrom: "one" }));
  for (const action of ["overwrite", "disband"]) await held(act(action));
  const deletion = await held(act("delete"));
  expect(await groups()).toBe(1);
  await approve(deletion);
  expect(await groups()).toBe(0);
});

test("every change of access waits, shows what it does, and keeps its password sealed", async () => {
  const { access } = admin;
  const directory = {
    ...DIRECTORY_PRESETS.ldap,
    urls: ["ldaps://127.0.0.1:1"],
    bindDn: "cn=search",
    bindPassword: PASSWORD,
    userBase: "ou=people",
    groupBase: "ou=groups",
  };
  const group = { type: "group", name: "ldap:R&D" };
  const changes = [
    () => access.users.create.mutate({ name: "new", password: PASSWORD }),
    () => access.groups.create.mutate({ name: "staff", members: ["new"] }),
    () => access.groups.update.mutate({ name: "staff", role: "admin" }),
    () => access.users.update.mutate({ name: "new", password: PASSWORD }),
    () => access.groups.remove.mutate({ name: "staff" }),
    () => access.users.remove.mutate({ name: "new" }),
    () => access.authorizations.create.mutate({ ...group, role: "monitor" }),
    () => access.authorizations.update.mutate({ ...group, role: "operator" }),
    () => access.authorizations.remove.mutate(group),
    () => access.directory.set.mutate(directory),
    () => access.directory.remove.mutate(),
  ];
  const shown = [];
  for (const change of changes) {
    const request = await held(change());
    expect(JSON.stringify(await server.services.db.approval.findMany())).not.toContain(PASSWORD);
    expect(await idOf(approve(request, operator))).toBe("IWNL4024E");
    await approve(request);
    shown.push(...(await show(request)).details);
  }
  expect(shown).toContain("Rights of new: from no role to Administrator.");
});

test("an approved schedule is given no target that a second person has not seen", async () => {
  const [first, late] = namedCopySets("mmfofbxiv", "xiv", "later");
  const add = (copySet) => admin.copySets.add.mutate({ session: "later", copySets: [copySet] });
  await admin.sessions.create.mutate({ name: "later", type: "mmfofbxiv" });
  const steps = [{ do: "command", session: "later", command: "start_h1:h2" }];
  await admin.runbooks.create.mutate({ name: "Resume", stages: [{ name: "Start", steps }] });
  const schedule = () =>
    held(admin.schedules.create.mutate({ name: "rare", runbook: "Resume", cron: "0 0 29 2 *" }));

  const stale = await schedule();
  await add(first);
  expect(await idOf(approve(stale))).toBe("IWNL4323E");

  await approve(await schedule());
  const request = await held(add(late));
  expect((await show(request)).details[0]).toContain("when the schedule rare next runs");
  expect((await approve(request)).messages.at(-1).text).toContain("1 copy set");

  await admin.copySets.remove.mutate({ session: "later", h1s: [late.H1] });
  await admin.schedules.update.mutate({ schedule: "rare", enabled: false });
  expect(await add(late)).toMatchObject({ added: 1 });
});

test("leaving a session's steps out does not open its runbook to a stranger", async () => {
  const steps = [
    { do: "check", session: "mirror" },
    { do: "pause", text: "Look around." },
  ];
  await admin.runbooks.create.mutate({ name: "Look", stages: [{ name: "All", steps }] });
  for (const scope of [{ without: ["mirror"] }, { from: 2 }]) {
    const run = outsider.runbooks.start.mutate({ of: { runbook: "Look" }, ...scope });
    expect(await idOf(run)).toBe("IWNL4025E");
  }
});

test("a run that begins as its server stands down waits for the next active one", async () => {
  const { runner } = server.services;
  await runner.stop();
  const { id } = await admin.runbooks.start.mutate({ of: { runbook: "Look" }, from: 2 });
  expect(runner.going(id)).toBeUndefined();
  await runner.start();
  await expect.poll(() => runner.going(id).run.state).toBe("Waiting");
  await admin.runbooks.cancel.mutate({ id });
});

test("a request is void if its subject's rights, or its requester's, have changed", async () => {
  const { update } = admin.access.users;
  const password = await held(update.mutate({ name: "outsider", password: PASSWORD }));
  await approve(await held(update.mutate({ name: "outsider", role: "admin" })));
  expect(await idOf(approve(password))).toBe("IWNL4323E");

  const theirs = await held(outsider.access.users.remove.mutate({ name: "operator" }));
  await approve(await held(update.mutate({ name: "outsider", role: "monitor" })));
  expect(await idOf(approve(theirs))).toBe("IWNL4324E");
  expect(await users()).toContain("operator");
});

test("a request expires, and one that was rejected or withdrawn stays so", async () => {
  const ask = () => held(admin.access.users.remove.mutate({ name: "operator" }));
  const requests = [await ask(), await ask(), await ask()];
  await second.approvals.reject.mutate(requests[0]);
  await admin.approvals.reject.mutate(requests[1]);
  const { token } = await second.account.tokens.create.mutate({ name: "late" });
  const late = server.client(token);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60 * 60_000 });
  const states = [];
  for (const request of requests) {
    expect(await idOf(approve(request, late))).toBe("IWNL4321E");
    states.push((await late.approvals.get.query(request)).state);
  }
  expect(states).toEqual(["Rejected", "Withdrawn", "Expired"]);
});

test("turning it off takes two people, here with csmcli, and voids what waits", async () => {
  const cli = csmcliFor(server);
  const { code, screen } = await cli.attended("setdualcontrol -state off", "y");
  const [, id] = /IWNL4300W .*request (\d+)/.exec(screen);
  expect(code).toBe(6);
  expect((await cli.attended("lsapproval -state waiting")).screen).toContain("dual control off");
  expect((await cli.attended(`approve -quiet ${id}`)).screen).toContain("IWNL4322E");
  const approved = await cli.attendedAs({ user: "second" }, `approve ${id}`, "y");
  expect(approved.code).toBe(0);
  expect(approved.screen).toMatch(/admin asks: Turn dual control off\.\r?\n/);
  expect(await admin.approvals.dualControl.query()).toEqual({ isOn: false, waiting: 0 });
  await admin.access.users.remove.mutate({ name: "second" });
});
