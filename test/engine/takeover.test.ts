/** A standby's engine, and a takeover from a replica that missed the last commands. */
import { expect, test } from "vitest";
import { standbyMessages } from "@/server/domain/messages/standby";
import { objectsOn } from "@/test/harness/objects";
import { subjectNamed } from "@/test/harness/subjects";
import { withRig } from "@/test/rig/rig";
import { cutOneLss, NORTH, PREPARED, prepared, SOUTH } from "@/test/rig/scenes";

const REVERSE = ["suspend", "recover", "enable_copy_to_site_1", "start_h2:h1"];

const on = (name, use) => {
  const { type, family, estate } = subjectNamed(name);
  return withRig({ estate: estate({}) }, async (rig) => {
    await rig.create(type.code, { family });
    await use(rig);
  });
};

async function run(rig, actions) {
  for (const action of actions) {
    await rig.command(action);
    if (action.startsWith("start")) await rig.reach(PREPARED);
  }
}

/** What `lost` does reaches the arrays, and not the replica that is then promoted. */
async function takeOverWithout(rig, lost) {
  await rig.finish(rig.engine.recorder.flushed());
  const replica = structuredClone(rig.disk.sessions);
  await lost();
  rig.kill();
  rig.disk.sessions = replica;
  await rig.boot({ confirmLease: async () => undefined });
  await rig.engine.handover.doubtWhatIsStored();
  await rig.engine.lead();
  expect(rig.view().recoverable.verdict).not.toBe("Yes");
  await rig.clock.until(() => !rig.session().runtime.unverified, 40);
}

const LAGS = [
  [[], ["start_h1:h2"], "H1->H2", PREPARED],
  [["start_h1:h2"], [], "H1->H2", PREPARED],
  [["start_h1:h2"], ["suspend", "recover"], "recovered at H2 after H1->H2", "Target Available"],
  [["start_h1:h2"], REVERSE, "H2->H1", PREPARED],
  [["start_h1:h2"], ["terminate"], "Defined", "Defined"],
];

test.each(
  ["mmfofb", "mmfofb-svc", "mmfofbxiv"].flatMap((name) => LAGS.map((lag) => [name, ...lag])),
)("%s after %j follows the arrays through %j", (name, known, lost, route, standing) =>
  on(name, async (rig) => {
    await run(rig, known);
    let objects;
    await takeOverWithout(rig, async () => {
      await run(rig, lost);
      objects = objectsOn(rig);
    });
    await rig.reach(standing);
    expect(rig.session().runtime.route).toBe(route);
    expect(objectsOn(rig)).toEqual(objects);
    if (standing === "Target Available") expect(rig.view().recoverable.verdict).toBe("Unknown");
  }),
);

const [TO_H2, TO_H3] = ["Start H1->H2", "Start H1->H2->H3"];
const HOME_FROM_H3 = ["Enable Copy to Site 1", "Start H3->H1->H2"];

test.each([
  ["gmfofb", [TO_H2, "Suspend", "Recover"], "recovered at H2 after H1->H2"],
  ["gmfofb", [TO_H2, "Suspend", "Recover", "Enable Copy to Site 1", "StartGC H2->H1"], "H2->H1"],
  ["mgm", [TO_H3, "Start H1->H3"], "H1->H3"],
  ["mgm", [TO_H3, "Suspend", "RecoverH2"], "recovered at H2 after H1->H2->H3"],
  ["mgm", [TO_H3, "SuspendH2H3", "RecoverH3"], "recovered at H3 after H1->H2->H3"],
  ["mgm", [TO_H3, "Suspend", "RecoverH3", ...HOME_FROM_H3], "H3->H1->H2"],
])("%s, known only to have begun %j, is found at %s", (name, [known, ...lost], route) =>
  on(name, async (rig) => {
    const runSlowly = async (actions) => {
      for (const action of actions) await rig.command(action).then(() => rig.clock.pass(8));
    };
    await runSlowly([known]);
    let objects;
    await takeOverWithout(rig, async () => {
      await runSlowly(lost);
      objects = objectsOn(rig);
    });
    expect(rig.session().runtime).toMatchObject({ route, unverified: undefined });
    expect(objectsOn(rig)).toEqual(objects);
  }),
);

test("a command that the replica holds as under way is not taken up, since it may be long over", () =>
  prepared("mmfofb", async (rig) => {
    let replica;
    rig.onWrite = () => void (replica ??= rig.session().busy && structuredClone(rig.disk.sessions));
    await run(rig, ["terminate", "start_h1:h2"]);
    const objects = objectsOn(rig);
    await rig.finish(rig.engine.recorder.flushed());
    rig.disk.sessions = replica;
    await takeOverWithout(rig, () => undefined);
    await rig.clock.pass(5);
    expect(rig.view().run).toMatchObject({ command: "Terminate", state: "failed" });
    expect(objectsOn(rig)).toEqual(objects);
  }));

test("a Yes that the replica holds is not believed, since copying may have spoiled it", () =>
  prepared("mmfofb", async (rig) => {
    await rig.command("suspend");
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
    await takeOverWithout(rig, () => run(rig, ["start_h1:h2", "stop"]));
    expect(rig.standing()).toBe("Suspended, Severe, Unknown");
  }));

test("Global Mirror's journals vouch for themselves when site 1 is lost", () =>
  prepared("gmfofb", async (rig) => {
    await takeOverWithout(rig, () => rig.sim.failSite({ site: "North" }));
    await rig.command("recover");
    expect(rig.view().recoverable.verdict).toBe("Yes");
    expect(rig.verify("H2").consistent).toBe(true);
  }));

test("pairs that run both ways match no route, so nothing but Terminate runs", () =>
  prepared("mmfofb", async (rig) => {
    await takeOverWithout(rig, async () => {
      rig.sim.quiesce({});
      await run(rig, ["suspend"]);
      const back = "-dev IBM.2107-750BB21 -remotedev IBM.2107-75AAA11";
      const { wwnn } = rig.engine.arrays.watch(NORTH).system;
      await rig.outsider(
        SOUTH,
        `mkpprcpath ${back} -remotewwnn ${wwnn} -srclss 10 -tgtlss 10 I0330:I0330`,
      );
      await rig.outsider(SOUTH, `failoverpprc ${back} -type mmir 1000:1000`);
      await rig.outsider(SOUTH, `failbackpprc ${back} -type mmir 1000:1000`);
    });
    expect(rig.view().statusReason).toContain("match neither the stored direction");
    expect(rig.validCommands()).toEqual(["Terminate"]);
    expect(await rig.attempt(rig.command("start_h1:h2"))).toContain("match neither");
    await rig.command("terminate");
    await run(rig, ["start_h1:h2"]);
  }));

test("a standby freezes nothing and stores nothing, and freezes once it leads", () =>
  prepared("mmfofb", async (rig) => {
    rig.kill();
    await rig.boot({ confirmLease: async () => undefined });
    await rig.engine.handover.follow({ members: true, isBehind: false });
    await rig.reach(PREPARED);
    const [stored, sent] = [structuredClone(rig.disk), []];
    rig.tap = (line, send) => (sent.push(line), send(line));
    cutOneLss(rig);
    await rig.clock.pass(5);
    expect(sent.filter((line) => /freeze|pause/.test(line))).toEqual([]);
    expect(rig.disk).toEqual(stored);

    await rig.engine.lead();
    await rig.reach("Suspended, Severe, Yes");
  }));

test("without the lease no step starts, but a freeze still does", () =>
  prepared("mmfofb", async (rig) => {
    rig.kill();
    await rig.boot({ confirmLease: () => Promise.reject(standbyMessages.leaseLost()) });
    await rig.engine.lead();
    await rig.reach(PREPARED);
    const objects = objectsOn(rig);
    expect(await rig.attempt(rig.command("terminate"))).toContain("lost its lease");
    expect(objectsOn(rig)).toEqual(objects);

    cutOneLss(rig);
    await rig.reach("Suspended, Severe, Yes");
    await rig.clock.pass(2);
    expect(rig.sim.status({}).held).toEqual([]);
  }));

test.each([
  ["leaseUnsure", "Suspended"],
  ["leaseLost", "Prepared"],
])("with %s, a Suspend leaves the session %s, and nothing else runs", (refusal, state) =>
  prepared("mmfofb", async (rig) => {
    rig.kill();
    await rig.boot({ confirmLease: () => Promise.reject(standbyMessages[refusal]()) });
    await rig.engine.lead();
    await rig.reach(PREPARED);
    expect(await rig.attempt(rig.command("terminate"))).toContain("lease");
    await rig.attempt(rig.command("suspend"));
    expect(rig.view()).toMatchObject({ state, recoverable: { verdict: "Yes" } });
  }),
);
