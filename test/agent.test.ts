import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { AGENT_PASSWORD, agentPki, driverFor, toyHost } from "./support/agent";
import { issue, newKey } from "./support/pki";

const [SOURCE, TARGET] = ["DS8000:2107.AAA11:VOL:1000", "DS8000:2107.0BB21:VOL:1000"];
const PAIRS = [{ source: SOURCE, target: TARGET }];
const SWAP = { config: "c", swap: "s" };
const CONFIG = {
  id: "c",
  name: "$(touch pwned)",
  revision: "1",
  pairs: PAIRS,
  awaitsSwap: true,
  freeze: null,
  timeOutMs: 600_000,
};

const stateOf = async (driver) => (await driver.read(30_000)).configs.get("c");

async function loaded({ hooks = {}, flags = [], ...choices } = {}) {
  const toy = toyHost(PAIRS);
  for (const [name, body] of Object.entries(hooks)) {
    if (body === null) rmSync(toy.at("hooks", name));
    else toy.hook(name, body);
  }
  const agent = await toy.start([...toy.tls, ...flags]);
  const driver = driverFor(agent);
  await driver.load({ ...CONFIG, ...choices });
  return { toy, agent, driver, state: () => stateOf(driver) };
}

describe("hooks", () => {
  it("get the configuration and no password, and their last words are the reason", async () => {
    const validate = 'cat > given; env > env; printf "No\\npaths.\\n" >&2; exit 3';
    const { toy, driver, state } = await loaded({ hooks: { validate, partition: null } });
    expect((await state()).members[0]).toMatchObject({ standing: "failed", reason: "No paths." });
    expect(JSON.parse(readFileSync(toy.at("given"), "utf8"))).toEqual(CONFIG);
    expect(readFileSync(toy.at("env"), "utf8")).toContain("LOCKSTEP_SESSION=$(touch pwned)");
    expect(readFileSync(toy.at("env"), "utf8")).not.toContain(AGENT_PASSWORD);
    await expect(driver.partition("c", ["TOY"])).rejects.toThrow("it has no partition hook");
  });

  it("are killed at their time-out, and hold up no poll", async () => {
    const hooks = { quiesce: "touch paused; sleep 600" };
    const { toy, driver, state } = await loaded({ hooks, flags: ["--hook-seconds", "2"] });
    const quiescing = driver.quiesce(SWAP);
    await expect.poll(toy.isPaused, { interval: 10 }).toBe(true);
    expect(await Promise.race([quiescing, state()])).toMatchObject({ swap: { phase: "held" } });
    await quiescing;
    expect((await state()).members[0].reason).toBe("The quiesce hook was killed after 2 s.");
    await driver.resume(SWAP, "source");
    expect(toy.isPaused()).toBe(false);
  });

  it("must end before a configuration counts as loaded", async () => {
    const toy = toyHost(PAIRS);
    toy.hook("load", "touch paused; while [ -e paused ]; do sleep 0.05; done");
    const driver = driverFor(await toy.start());
    const loading = driver.load(CONFIG);
    await expect.poll(toy.isPaused, { interval: 10 }).toBe(true);
    expect(await stateOf(driver)).toBeUndefined();
    rmSync(toy.at("paused"));
    await loading;
    expect((await stateOf(driver)).members[0].standing).toBe("ready");
  });

  it("that cannot swap back keep the host paused, until they can", async () => {
    const { toy, driver, state } = await loaded();
    await driver.quiesce(SWAP).then(() => driver.swap(SWAP));
    const working = readFileSync(toy.at("hooks", "swap"));
    toy.hook("swap", "fail Stuck.");
    await driver.resume(SWAP, "source");
    expect((await state()).members[0]).toMatchObject({ standing: "failed", on: "target" });
    expect(toy.isPaused()).toBe(true);
    await expect(driver.unload("c")).rejects.toThrow("has yet to resume. Stuck.");
    writeFileSync(toy.at("hooks", "swap"), working);
    await expect.poll(toy.isPaused).toBe(false);
    expect(toy.inUse()).toEqual([SOURCE]);
  });
});

describe("an agent that ends", () => {
  it.each(["SIGTERM", "SIGKILL"])(
    "by %s leaves the host running on its sources",
    async (signal) => {
      const { toy, agent, driver } = await loaded();
      await driver.quiesce(SWAP).then(() => driver.swap(SWAP));
      expect(toy.inUse()).toEqual([TARGET]);
      await agent.signal(signal);
      expect(toy.isPaused()).toBe(signal === "SIGKILL");
      const again = driverFor(await toy.start());
      expect([toy.isPaused(), toy.inUse()]).toEqual([false, [SOURCE]]);
      expect((await stateOf(again)).swap.phase).toBe("timed-out");
    },
  );

  it("waits for a quiesce hook that outlived it, even if it cannot start", async () => {
    const quiesce =
      "touch began; until [ -e killed ]; do sleep 0.05; done; sleep 1.5; touch paused ended";
    const { toy, agent, driver, state } = await loaded({ hooks: { quiesce } });
    const quiescing = driver.quiesce(SWAP).catch((error) => error.failure);
    await expect.poll(() => existsSync(toy.at("began")), { interval: 10 }).toBe(true);
    // The hook can get this far before the agent has noted its process ID.
    await state();
    await agent.signal("SIGKILL");
    writeFileSync(toy.at("killed"), "");
    expect(await quiescing).toBe("unknown");
    const { code } = await toy.spawn(toy.tls, { LOCKSTEP_AGENT_PASSWORD: undefined }).finished;
    expect([code, existsSync(toy.at("ended")), toy.isPaused()]).toEqual([1, true, false]);
  });

  it("once told to resume on the targets, does so when it is back", async () => {
    const resume = "[ -e crashed ] || { touch crashed; kill -9 $PPID; exit 1; }; rm paused";
    const { toy, agent, driver } = await loaded({ hooks: { resume } });
    await driver.quiesce(SWAP).then(() => driver.swap(SWAP));
    await expect(driver.resume(SWAP, "target")).rejects.toMatchObject({ failure: "unknown" });
    await agent.finished;
    const again = driverFor(await toy.start());
    expect([toy.isPaused(), toy.inUse()]).toEqual([false, [TARGET]]);
    expect((await stateOf(again)).swap.phase).toBe("done");
  });
});

describe("reports", () => {
  it("of a failed write give a cue, and end with the resume hook if no swap comes", async () => {
    const resume = 'echo "$1 $LOCKSTEP_FAILED_VOLUME" > resumed';
    const { toy, driver, state } = await loaded({ hooks: { resume, check: null } });
    expect(await toy.tell("report", "failed", TARGET)).toMatchObject({ code: 1 });
    expect((await toy.tell("report", "failed", "sda")).output).toContain("a volume ID");
    expect(await toy.tell("report", "failed", SOURCE.toLowerCase())).toMatchObject({ code: 0 });
    expect((await state()).failedVolume).toBe(SOURCE);
    expect(driver.cues).not.toEqual([]);
    await driver.load({ ...CONFIG, revision: "2", timeOutMs: 1 });
    await expect.poll(async () => (await state()).failedVolume).toBeNull();
    expect(readFileSync(toy.at("resumed"), "utf8")).toBe(`source ${SOURCE}\n`);
  });

  it("of a stopped pair run the freeze hook, once", async () => {
    const hooks = { check: `echo stopped ${SOURCE}`, freeze: 'echo "$1" >> frozen' };
    const { toy, driver, state } = await loaded({ hooks, freeze: "hold" });
    expect((await driver.hello()).freezes).toBe(true);
    await expect.poll(async () => (await state()).frozeAt).not.toBeNull();
    expect(await toy.tell("report", "stopped", SOURCE)).toMatchObject({ code: 0 });
    expect(readFileSync(toy.at("frozen"), "utf8")).toBe("hold\n");
  });

  it("bring back a host that was partitioned out", async () => {
    const { toy, driver, state } = await loaded();
    await driver.partition("c", ["TOY"]);
    expect(existsSync(toy.at("fenced"))).toBe(true);
    expect(await toy.tell("rejoin")).toEqual({ code: 0, output: "The host has rejoined.\n" });
    expect((await state()).members[0].standing).toBe("ready");
  });
});

describe("the port", () => {
  it("can demand a client certificate, and takes its password from a file", async () => {
    const toy = toyHost(PAIRS);
    writeFileSync(toy.at("password"), "\uFEFFpäss word\r\n", "utf16le");
    const flags = ["--client-ca", toy.at("ca.pem"), "--password-file", toy.at("password")];
    const agent = await toy.start([...toy.tls, ...flags]);
    const { cert: chain, key } = issue("Lockstep", { by: agentPki().ca });
    const hello = (password, client) => driverFor(agent, { password }, client).hello();
    await expect(hello("päss word")).rejects.toThrow("client certificate");
    expect((await hello("päss word", { chain, key })).name).toBe("TOY");

    const began = Date.now();
    await Promise.allSettled(["one", "two"].map((guess) => hello(guess, { chain, key })));
    expect(Date.now() - began).toBeGreaterThan(1_900);
    expect((await toy.spawn().finished).output).toContain("already running");
  });

  it("is in clear text on loopback without a certificate, which Lockstep refuses", async () => {
    const agent = await toyHost(PAIRS).start([]);
    expect(agent.output()).toContain("in clear text");
    await expect(driverFor(agent).hello()).rejects.toThrow("answered in clear text");
  });
});

const write = (name, text) => (toy) => writeFileSync(toy.at(name), text);

it.each([
  ["will not listen on 0.0.0.0 in clear text", () => ["--host", "0.0.0.0"]],
  ["takes no certificates", (toy) => [...toy.tls, "--at-tls"]],
  ["is not that of the first certificate", (toy) => write("key.pem", newKey())(toy)],
  ["holds no certificate in PEM format", write("cert.pem", "-----BEGIN CERTIFICATE-----\nMII")],
  ["lacks these hooks: swap", (toy) => rmSync(toy.at("hooks", "swap"))],
  ["is not an executable file", (toy) => chmodSync(toy.at("hooks", "check"), 0o644)],
  ['printed "sda", which is no volume ID', (toy) => toy.hook("devices", "echo sda")],
])("it does not start, and says: %s", async (words, spoil) => {
  const toy = toyHost(PAIRS);
  const { code, output } = await toy.spawn(spoil(toy)).finished;
  expect([code, output]).toEqual([1, expect.stringContaining(words)]);
  expect(readdirSync(toy.at("data"))).not.toContain("agent.sock");
});
