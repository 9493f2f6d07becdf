/** What every host must do, asked through the real driver over TLS. */
import { readFileSync } from "node:fs";
import { connect } from "node:tls";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { driverFor, toyHost } from "./support/agent";
import { tcpServer } from "./support/loopback";
import { authority } from "./support/pki";
import { startSimulator } from "./support/simulator";

const volume = (serial, number) => `DS8000:2107.${serial}:VOL:${number}`;
const PAIRS = ["1000", "1001"].map((number) => ({
  source: volume("AAA11", number),
  target: volume("0BB21", number),
}));

let simulator;
let sessions = 0;
beforeAll(async () => {
  const volumes = [{ ids: "1000-1001", format: "CKD", gib: 1 }];
  simulator = await startSimulator({
    systems: ["AAA11", "0BB21"].map((serial) => ({ type: "ds8000", serial, site: "N", volumes })),
    hosts: [{ type: "zos", name: "PLEX1", site: "N", freezes: false }],
  });
});
afterAll(() => simulator.stop());

const SUBJECTS = {
  "the simulator's sysplex": async () => {
    await simulator.control.heal();
    const { host, port, username, password, caFile, members } = simulator.status.hosts[0];
    return {
      settings: { id: "plex", host, port, username, password, serverName: null },
      ca: readFileSync(caFile, "utf8"),
      info: { type: "zos", name: "PLEX1", freezes: false },
      members,
      breakAt: (at) => simulator.control.failMember({ host: "PLEX1", member: "SYSA", at }),
    };
  },
  "lockstep agent": async () => {
    const toy = toyHost(PAIRS);
    return {
      ...(await toy.start()),
      info: { type: "open", name: "TOY", freezes: false },
      members: ["TOY"],
      breakAt: (at) => toy.hook(at, `[ "\${1:-}" = source ] || fail "It broke."`),
    };
  },
};

describe.each(Object.keys(SUBJECTS))("%s", (subject) => {
  async function loaded(choices = {}) {
    const host = await SUBJECTS[subject]();
    const driver = driverFor(host);
    const id = `session ${++sessions}`;
    const defaults = { revision: "1", pairs: PAIRS, awaitsSwap: true, freeze: null };
    const config = { id, name: "one", timeOutMs: 600_000, ...defaults, ...choices };
    await driver.load(config);
    const state = async () => (await driver.read(30_000)).configs.get(id);
    const everyone = async () => [
      ...new Set((await state()).members.map(({ standing, on }) => `${standing} on ${on}`)),
    ];
    return { host, driver, config, id, state, everyone, swap: { config: id, swap: "first" } };
  }
  const isRefused = (call, words) =>
    expect(call).rejects.toMatchObject({
      failure: "refused",
      message: expect.stringContaining(words),
    });

  it("says what it is, swaps with every step repeated, and keeps its side", async () => {
    const { host, driver, config, id, swap, state, everyone } = await loaded();
    expect(await driver.hello()).toEqual(host.info);
    expect((await driver.devices()).sort()).toEqual(PAIRS.flatMap(Object.values).sort());
    expect((await driver.read(30_000)).members).toEqual(host.members);
    expect(await state()).toMatchObject({ revision: "1", swap: null, failedVolume: null });

    const steps = [
      [() => driver.validate(id), "ready on source"],
      [() => driver.quiesce(swap), "quiesced on source"],
      [() => driver.swap(swap), "swapped on target"],
      [() => driver.resume(swap, "target"), "ready on target"],
    ];
    for (const [step, standing] of steps) {
      await step().then(step);
      expect(await everyone()).toEqual([standing]);
    }
    expect((await state()).swap).toEqual({
      id: "first",
      phase: "done",
      pausedMs: expect.any(Number),
    });
    await isRefused(driver.resume(swap, "source"), "cannot be backed out");

    await driver.unload(id).then(() => driver.unload(id));
    expect(await state()).toBeUndefined();
    await isRefused(driver.validate(id), "not loaded");
    await driver.load(config);
    expect(await everyone()).toEqual(["failed on target"]);
    await isRefused(driver.quiesce(swap), "has ended");
    const pairs = PAIRS.map(({ source, target }) => ({ source: target, target: source }));
    await driver.load({ ...config, revision: "2", pairs });
    expect(await everyone()).toEqual(["ready on source"]);
  });

  it("refuses steps out of turn, and backs out", async () => {
    const { driver, config, id, swap, state, everyone } = await loaded();
    await isRefused(driver.load({ ...config, freeze: "hold" }), "cannot freeze");
    await isRefused(driver.partition(id, ["NOBODY"]), "no member NOBODY");
    await isRefused(driver.swap(swap), "not held");
    await driver.quiesce(swap);
    await isRefused(driver.load(config), "under way");
    await isRefused(driver.quiesce({ ...swap, swap: "second" }), "Another swap");
    await isRefused(driver.resume(swap, "target"), "has not swapped");
    await driver.swap(swap);
    await driver.resume(swap, "source").then(() => driver.resume(swap, "source"));
    expect(await everyone()).toEqual(["ready on source"]);
    expect((await state()).swap.phase).toBe("backed-out");
    await isRefused(driver.resume(swap, "target"), "not held");

    const overtaken = { ...swap, swap: "overtaken" };
    await driver.resume(overtaken, "source");
    await isRefused(driver.quiesce(overtaken), "has ended");
    await driver.quiesce({ ...swap, swap: "third" });
    await driver.unload(id);
    await driver.load(config);
    expect(await everyone()).toEqual(["ready on source"]);
  });

  it("goes back by itself when it hears nothing, and gives a cue", async () => {
    const { driver, swap, state, everyone } = await loaded({ timeOutMs: 300 });
    await driver.quiesce(swap);
    await expect.poll(everyone, { interval: 20 }).toEqual(["ready on source"]);
    expect((await state()).swap.phase).toBe("timed-out");
    await expect.poll(() => driver.cues).not.toEqual([]);
    await isRefused(driver.swap(swap), "not held");
  });

  it("shows a member that fails, and lets it be partitioned", async () => {
    const { host, driver, config, id, swap, state } = await loaded();
    const first = async () => (await state()).members[0];
    for (const at of ["swap", "quiesce"]) {
      const attempt = { ...swap, swap: at };
      await host.breakAt(at);
      await driver.quiesce(attempt);
      await driver.swap(attempt);
      expect(await first()).toMatchObject({ standing: "failed", reason: expect.any(String) });
      await isRefused(driver.resume(attempt, "target"), "has not swapped");
      await driver.resume(attempt, "source");
      await driver.validate(id);
      expect(await first()).toMatchObject({ standing: "ready", reason: null, on: "source" });
    }
    await host.breakAt("validate");
    await driver.validate(id);
    expect((await first()).standing).toBe("failed");
    await driver.partition(id, [host.members[0]]);
    await driver.unload(id);
    await driver.load(config);
    expect((await first()).standing).toBe("partitioned");
  });

  it("takes a configuration of 65,280 pairs", async () => {
    const pairs = Array.from({ length: 65_280 }, (_, index) => {
      const number = index.toString(16).toUpperCase().padStart(4, "0");
      return { source: volume("AAA11", number), target: volume("0BB21", number) };
    });
    const { state } = await loaded({ pairs, awaitsSwap: false });
    expect((await state()).members[0].reason).toContain("VOL:0000");
  });

  it("turns away strangers", async () => {
    const host = await SUBJECTS[subject]();
    const guesser = driverFor(host, { password: "wrong" });
    await expect(guesser.hello()).rejects.toThrow("refused the password");
    const doubter = driverFor({ ...host, ca: authority("Another CA").cert });
    await expect(doubter.hello()).rejects.toThrow(/not trusted|not signed by a trusted/);
    await expect(driverFor(host, { serverName: "other" }).hello()).rejects.toThrow("not for other");

    /** Everything that it says before it hangs up. */
    const answerTo = (line) =>
      new Promise((resolve) => {
        let said = "";
        const { host: address, port, username, password } = host.settings;
        const socket = connect({ host: address, port, ca: host.ca });
        socket.on("data", (piece) => (said += piece)).on("error", () => undefined);
        socket.on("close", () => resolve(said && JSON.parse(said).error.code));
        const hello = { id: 1, op: "hello", username, password };
        socket.write(
          typeof line === "string" ? line : `${JSON.stringify({ ...hello, ...line })}\n`,
        );
      });
    expect(await answerTo({ versions: [2] })).toBe("unsupported-version");
    expect(await answerTo({ versions: "1" })).toBe("bad-request");
    expect(await answerTo('{"id":1,"op":"read"}\r\n')).toBe("bad-request");
    expect(await answerTo("GET / HTTP/1.1\n")).toBe("");
    expect(await answerTo("x".repeat(9_000))).toBe("");
  });
});

it("a host that answers in clear text is diagnosed", async () => {
  const { host, port } = await tcpServer((socket) => socket.write('{"cue":true}\n'));
  const subject = await SUBJECTS["the simulator's sysplex"]();
  await expect(driverFor(subject, { host, port }).hello()).rejects.toMatchObject({
    failure: "unreachable",
    message: expect.stringMatching(/clear text.*AT-TLS rule/),
  });
});
