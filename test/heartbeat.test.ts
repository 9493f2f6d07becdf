import { afterAll, beforeAll, expect, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { twoArrays } from "./support/estate";
import { startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const volumesOf = (serial) => ["1000", "1100"].map((id) => `DS8000:2107.${serial}:VOL:${id}`);
const [H1, H2] = ["AAA11", "0BB21"].map(volumesOf);

let simulator, server, cli;

beforeAll(async () => {
  simulator = await startSimulator({
    holdSeconds: 24,
    copySeconds: 0.3,
    systems: twoArrays("1000-11FF"),
  });
  server = await startTestServer({ simulator });
  cli = csmcliFor(server);
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

test("the heartbeat is off until an administrator turns it on", async () => {
  await server.addUser("operator", "operator");
  for (const form of ["lsheartbeat", "chheartbeat on"]) {
    expect((await cli.run(`setparameter -quiet -parm ${form}`, { user: "operator" })).code).toBe(6);
  }
  expect((await cli.run("setparameter -parm chheartbeat maybe")).code).toBe(2);
  expect((await cli.run("setparameter -parm chheartbeat on", { input: "n" })).code).toBe(6);
  expect(await cli.table("lsparameter -l", { user: "operator" })).toEqual([
    "Parameter Name|Value|Parm Name",
    "The heartbeat function is set|off|consistencyheartbeat",
  ]);
  expect(server.services.engine.guard.heartbeat).toBe(false);

  const turned = await cli.ok("setparameter -quiet -parm -", { input: "chheartbeat ON\n" });
  expect(idsIn(turned)).toEqual(["IWNR1204I"]);
  expect(server.services.engine.guard.heartbeat).toBe(true);
  expect(await cli.ok("setparameter -parm lsheartbeat")).toMatch(
    /^The heartbeat function is set on\.\nIWNR1208I/,
  );
  await cli.ok("setparameter -parm chheartbeat off", { input: "y" });
  expect(server.services.engine.guard.heartbeat).toBe(false);
});

test("it outlasts a restart, and suspends a session whose source falls silent", async () => {
  const { sessions, settings, copySets } = server.admin;
  const { control } = simulator;
  const name = "payroll";
  const session = () => sessions.get.query({ name });
  const lastWrite = async () => (await control.status()).lastWrite;
  await settings.update.mutate({ heartbeat: true });
  await server.restart();
  expect(await settings.get.query()).toEqual({ heartbeat: true });

  await sessions.create.mutate({ name, type: "mmfofb" });
  await copySets.add.mutate({
    session: name,
    copySets: H1.map((volume, at) => ({ H1: volume, H2: H2[at] })),
  });
  await sessions.run.mutate({ name, action: "start_h1:h2" });
  await expect.poll(session).toMatchObject({ state: "Prepared", recoverable: { verdict: "Yes" } });
  await control.write({ volumes: H1 });
  await expect.poll(lastWrite).toBeGreaterThan(10);

  await control.mute({ system: "DS8000:BOX:2107.AAA11" });
  await expect
    .poll(session)
    .toMatchObject({ state: "Suspended", status: "Severe", recoverable: { verdict: "Yes" } });

  // The cost: nobody can tell the source to release its hosts, so they wait for its own timer.
  await expect.poll(async () => (await control.status()).held).not.toEqual([]);
  const stalledAt = await lastWrite();
  expect(stalledAt).toBeGreaterThan((await control.status()).lastWriteBeforeFault);
  await expect.poll(lastWrite, { timeout: 100_000 }).toBeGreaterThan(stalledAt + 10);

  await sessions.run.mutate({ name, action: "recover" });
  expect((await session()).state).toBe("Target Available");
  expect(await control.verify({ volumes: H2 })).toMatchObject({
    consistent: true,
    write: stalledAt,
  });
}, 240_000);
