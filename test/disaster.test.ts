/** Every session type of every family over the wire, side by side: site 1 is lost, and comes back. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { SUBJECTS } from "./harness/subjects";
import { estateFor } from "./support/estate";
import { startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

const PREPARED = "Prepared, Normal, Yes";
const AVAILABLE = "Target Available, Normal, Yes";

const oneWay = { start: "start_h1:h2", recover: "recover", host: "H2" };
const twoWay = { ...oneWay, back: "start_h2:h1", recoverAtHome: "recover" };
const cascade = { start: "start_h1:h2:h3" };
const PLANS = {
  fc: { start: "flash", copy: "T1" },
  mmsd: oneWay,
  gmsd: oneWay,
  mmfofb: twoWay,
  pmm: twoWay,
  gmfofb: { ...twoWay, byGlobalCopy: true },
  pgm: { ...twoWay, byGlobalCopy: true },
  pgm2s: twoWay,
  mgm: {
    ...cascade,
    recover: "recoverh2",
    host: "H2",
    back: "start_h2:h1:h3",
    recoverAtHome: "recoverh1",
  },
  pmgm: {
    ...cascade,
    recover: "recoverh3",
    host: "H3",
    back: "start_h3:h1:h2",
    byGlobalCopy: true,
    recoverAtHome: "recoverh1",
  },
  "fc-svc": { start: "flash", copy: "T1" },
  "mmsd-svc": oneWay,
  gmsdsvc: oneWay,
  "mmfofb-svc": twoWay,
  pmmsvc: twoWay,
  gmfofbsvc: twoWay,
  pgmsvc: twoWay,
  snap: { start: "create_snapshot", copy: "snapshot" },
  mmfofbxiv: twoWay,
  gmfofbxiv: twoWay,
};

let simulator, server;
const sessions = [];

beforeAll(async () => {
  // Those with hosts swap instead, which has tests of its own.
  const subjects = SUBJECTS.filter(({ host }) => !host);
  const families = ["ds", "svc", "xiv"];
  simulator = await startSimulator(
    estateFor({ families, slots: 10, holdSeconds: 120, copySeconds: 1 }),
  );
  server = await startTestServer({ simulator, ownProcess: true });
  for (const subject of subjects) {
    const { name, type, family } = subject;
    const slot = subjects.filter((other) => other.family === family).indexOf(subject);
    sessions.push({
      ...(await createSession(server, simulator, type.code, { name, family, slot })),
      ...PLANS[name],
    });
  }
  expect(sessions.filter(({ start }) => !start)).toEqual([]);
});

afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const each = (having: string, act) => Promise.all(sessions.filter((one) => one[having]).map(act));
const lastWrite = async () => (await simulator.control.status({ objects: false })).lastWrite;

async function verifyNewestSnapshot() {
  const { snapshotGroups } = (await simulator.control.status()).xiv;
  const { snapshots } = snapshotGroups.findLast(({ internal }) => !internal);
  return simulator.control.verify({ volumes: snapshots });
}

async function expectCopy(session, role: string, since: number) {
  const verdict = await (role === "snapshot" ? verifyNewestSnapshot() : session.verify(role));
  expect(verdict, `${session.name} ${role}`).toMatchObject({ consistent: true });
  expect(verdict.write, `${session.name} ${role}`).toBeGreaterThanOrEqual(since);
}

/** Until each asynchronous copy shows a moment after this call, to the array's nearest second. */
function awaitNewImages(having: string) {
  const began = Date.now() + 2000;
  return each(having, ({ view, name }) => {
    const imagesOf = ({ rolePairs }) =>
      rolePairs.filter(({ kind, active }) => active && kind === "GM");
    const isNew = async () =>
      imagesOf(await view()).every(({ recoverable }) => (recoverable.at ?? Infinity) > began);
    return expect.poll(isNew, { message: name, interval: 250 }).toBe(true);
  });
}

test(
  "each type is recovered, and each reversible one goes home",
  { timeout: 400_000 },
  async () => {
    const { control } = simulator;
    await each("start", async (session) => {
      await session.write("H1");
      await session.run(session.start);
      await session.reach(session.recover ? PREPARED : AVAILABLE);
    });

    await each("copy", async (session) => {
      await expectCopy(session, session.copy, 1);
      const { write } = await session.verify("H1");
      await session.run(session.start);
      await expectCopy(session, session.copy, write);
    });

    const beforeDisaster = await lastWrite();
    await expect.poll(lastWrite).toBeGreaterThan(beforeDisaster + 200);
    await awaitNewImages("recover");
    await control.failSite({ site: "North" });
    await each("recover", async (session) => {
      const isOffered = async () =>
        (await session.view()).commands.some(
          ({ action, unavailable }) => action === session.recover && !unavailable,
        );
      await expect.poll(isOffered, { message: session.name, interval: 250 }).toBe(true);
      await session.run(session.recover);
      expect(await session.view()).toMatchObject({
        state: "Target Available",
        activeHost: session.host,
        recoverable: { verdict: "Yes" },
      });
      await expectCopy(session, session.host, beforeDisaster);
      await session.write(session.host);
    });

    await control.heal();
    await each("copy", async (session) => {
      await session.reach(AVAILABLE);
      await expectCopy(session, session.copy, 1);
    });
    await each("back", async (session) => {
      await session.run("enable_copy_to_site_1", session.back);
      await session.reach(session.byGlobalCopy ? "Preparing" : PREPARED);
    });

    await control.quiesce();
    await awaitNewImages("back");
    await each("back", async (session) => {
      const away = await session.verify(session.host);
      await expect.poll(async () => (await session.view()).progress ?? 100).toBe(100);
      await session.run("suspend", session.recoverAtHome);
      expect(await session.verify("H1"), session.name).toEqual(away);
      expect((await session.view()).recoverable.verdict, session.name).toBe("Yes");

      await session.write("H1");
      await session.run("enable_copy_to_site_2", session.start);
      await session.reach(PREPARED);
      expect((await session.view()).activeHost).toBe("H1");
    });
    expect((await control.status()).held).toEqual([]);
  },
);
