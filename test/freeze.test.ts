/** The automatic freeze over the wire: a server process, the stand-in dscli, and real time. */
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { estateFor, systemAt } from "./support/estate";
import { startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

const HOLD_SECONDS = 60;

let simulator, server, session, control;

beforeAll(async () => {
  simulator = await startSimulator(
    estateFor({ sites: 2, holdSeconds: HOLD_SECONDS, copySeconds: 1 }),
  );
  server = await startTestServer({ simulator, ownProcess: true });
  session = await createSession(server, simulator, "mmfofb");
  control = simulator.control;
});

afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

beforeEach(async () => {
  await control.heal();
  await session.write("H1");
  await session.run("start_h1:h2");
  await session.reach("Prepared, Normal, Yes");
});

const cutOneLss = () => control.cutLink({ systems: [systemAt(1), systemAt(2)], lss: "10" });

async function expectReleasedAndConsistent() {
  await session.reach("Suspended, Severe, Yes");
  await expect.poll(async () => (await control.status()).held).toEqual([]);
  const { holds, lastWrite, lastWriteBeforeFault } = await control.status();
  for (const { releasedBy, start, end } of holds) {
    expect(releasedBy).toBe("command");
    expect(end - start).toBeLessThan((HOLD_SECONDS * 1000) / 2);
  }
  await expect.poll(async () => (await control.status()).lastWrite).toBeGreaterThan(lastWrite + 20);

  await session.run("recover");
  expect(await session.standing()).toBe("Target Available, Normal, Yes");
  const { consistent, write } = await session.verify("H2");
  expect(consistent).toBe(true);
  // The other LSS takes writes until the application's turn comes to the one that was cut.
  expect(write - lastWriteBeforeFault).toBeOneOf([0, 1]);
}

test("a cut link is frozen and thawed after its trap", async () => {
  await cutOneLss();
  await expectReleasedAndConsistent();
  const { rows } = await server.admin.events.list.query({ limit: 50 });
  expect(rows.map(({ messageId }) => messageId)).toEqual(
    expect.arrayContaining(["IWNL1008W", "IWNL1010I"]),
  );
});

test("without traps, a poll finds it", async () => {
  await control.dropTraps();
  await cutOneLss();
  await expectReleasedAndConsistent();
});

test("a server that is killed between freeze and thaw releases the hosts when it restarts", async () => {
  // Neither the freeze nor its thaw may wait for a second person.
  await server.addUser("second", "admin");
  await server.admin.approvals.setDualControl.mutate({ isOn: true });
  await control.hang({ command: "freezepprc", after: true });
  await cutOneLss();
  await expect.poll(async () => (await control.status()).hung, { interval: 20 }).toHaveLength(1);
  await server.kill();
  expect((await control.status()).held).toHaveLength(2);
  await server.start();
  await expectReleasedAndConsistent();
});
