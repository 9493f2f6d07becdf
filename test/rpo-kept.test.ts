import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { namedCopySets, namedSystems, XIVS } from "./support/named-estate";
import { startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

let simulator, server, cli;

const view = (name) => server.admin.sessions.get.query({ name });
const history = (session) => server.admin.rpo.history.query({ session, range: "15m" });
const peaks = async (session) =>
  (await history(session)).exposure.points.flatMap(({ peak }) => peak ?? []);

beforeAll(async () => {
  const systems = namedSystems({ xiv: ["mail"], svc: ["erp"] });
  simulator = await startSimulator({ copySeconds: 0.3, systems });
  server = await startTestServer({ simulator });
  cli = csmcliFor(server);
  const { sessions, copySets } = server.admin;
  for (const [name, type, family] of [
    ["mail", "gmfofbxiv", "xiv"],
    ["erp", "gmsdsvc", "svc"],
  ]) {
    await sessions.create.mutate({ name, type });
    await copySets.add.mutate({ session: name, copySets: namedCopySets(type, family, name) });
    await sessions.run.mutate({ name, action: "start_h1:h2" });
  }
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

test("an SVC gives no figure while it runs, and one once it has stopped", async () => {
  await expect.poll(async () => (await view("erp")).state).toBe("Prepared");
  const details = await cli.ok("showgmdetails -l erp");
  expect(details).toMatch(/^Data Exposure +The array gives no figure/m);
  expect(details).not.toMatch(/LSS|Subordinate|RPO/);
  expect(await peaks("erp")).toEqual([]);

  await server.admin.sessions.run.mutate({ name: "erp", action: "suspend" });
  await expect.poll(() => peaks("erp")).not.toEqual([]);
  expect(await server.admin.rpo.details.query({ session: "erp" })).toMatchObject({
    flow: "stopped",
    exposureSeconds: expect.any(Number),
    noExposure: null,
  });
});

test("an XIV's exposure is charted against its RPO, shown and exported", async () => {
  await expect.poll(async () => (await view("mail")).state).toBe("Prepared");
  await expect.poll(() => peaks("mail")).not.toEqual([]);
  expect(await history("mail")).toMatchObject({
    rolePair: "H1-H2",
    warningSeconds: null,
    severeSeconds: 30,
    tracks: null,
  });
  expect(await cli.ok("showgmdetails -l mail")).toMatch(
    /^Consistency Group +mail_\w+\nCopy State +Running\n[^]*Data Exposure +\d+\.00 s\nRPO +30 s\nCG Interval Time +20 s\n$/,
  );
  expect(await cli.ok("showsess mail")).toMatch(
    /^H1 Pool +XIV:POOL:7800001:\d+\nH2 Pool +XIV:POOL:7800002:\d+\nH1 Consistency Group mail_\w+\nH2 Consistency Group mail_\w+$/m,
  );

  const [start, end] = [Date.now() - 3_600_000, Date.now()].map((at) =>
    new Date(at).toISOString().slice(0, 10),
  );
  const exporting = (what, days) =>
    `exportgmdata -${what} -${days}_start ${start} -${days}_end ${end} -rolepair h1-h2 mail`;
  const [path] = /\S+\.csv/.exec(await cli.ok(exporting("rpohistory", "rpo")));
  expect(readFileSync(path, "utf8")).toMatch(/^Time,.*\n.*Z,60,[\d.]+,\d+,,\n/);
  expect(idsIn((await cli.run(exporting("lssoos", "lssoos"))).err)).toEqual(["IWNL8029E"]);
});

test("passing an XIV's RPO raises the severe alert", async () => {
  await simulator.control.cutLink({ systems: XIVS });
  const alerts = async () =>
    (await server.admin.events.list.query({ session: "mail" })).rows.filter(
      ({ messageId }) => messageId === "IWNR2750E",
    );
  await expect.poll(alerts).toMatchObject([{ text: expect.stringContaining("threshold of 30 s") }]);
});
