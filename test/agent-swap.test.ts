/** A real server swaps a session of the simulator's arrays, through `lockstep agent` and the example hooks. */
import { appendFileSync, mkdirSync, readFileSync, renameSync, rmdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { toyHost } from "./support/agent";
import { copySetsFor, estateFor, systemAt } from "./support/estate";
import { startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

/** Appends numbers to a file on the first disk. A write that fails is tried again, as multipathing would. */
function application(toy) {
  let written = 0;
  const timer = setInterval(() => {
    mkdirSync(toy.at("writing"));
    try {
      if (toy.isPaused()) return;
      appendFileSync(toy.at("disks", "disk0", "log"), `${written + 1}\n`);
      written++;
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
    } finally {
      rmdirSync(toy.at("writing"));
    }
  }, 20);
  onTestFinished(() => clearInterval(timer));
  return () => written;
}

test("a planned swap, and an unplanned one back", { timeout: 300_000 }, async () => {
  const simulator = await startSimulator(estateFor({ sites: 2, copySeconds: 1 }));
  onTestFinished(() => simulator.stop());
  const server = await startTestServer({ simulator });
  onTestFinished(() => server.stop());
  const pairs = copySetsFor("mmfofb").map(({ H1, H2 }) => ({ source: H1, target: H2 }));
  const toy = toyHost(pairs);
  const agent = await toy.start();
  const files = [btoa(agent.ca)];
  await server.admin.certificates.trusted.import.mutate({ files });
  await server.services.engine.hosts.attach(agent.settings);

  const session = await createSession(server, simulator, "mmfofb");
  const options = { manageH1H2withOpenHyperSwap: "yes" };
  await server.admin.sessions.update.mutate({ name: session.name, options });
  const hyperSwap = async () => (await session.view()).hyperSwap;
  const isReady = () => expect.poll(hyperSwap).toMatchObject({ obstacle: null });
  const written = application(toy);
  async function expectWritingTo(side) {
    await session.reach("Target Available");
    expect(toy.inUse()).toEqual(pairs.map((pair) => pair[side]));
    const before = written();
    await expect.poll(written).toBeGreaterThan(before);
  }

  await session.run("start_h1:h2");
  await isReady();
  await session.run("hyperswap");
  await expectWritingTo("target");
  expect((await hyperSwap()).last).toMatchObject({ outcome: "done", unplanned: false });

  await session.run("enable_copy_to_site_1", "start_h2:h1");
  await isReady();
  await simulator.control.failSystem({ system: systemAt(2) });
  renameSync(toy.at("volumes", pairs[0].target), toy.at("lost"));
  await expect.poll(hyperSwap).toMatchObject({ last: { outcome: "done", unplanned: true } });
  await expectWritingTo("source");

  // Nothing mirrors the toy's folders, so each holds just the writes that went to its side.
  const logOf = (...path) =>
    readFileSync(toy.at(...path, "log"), "utf8")
      .trim()
      .split("\n")
      .map(Number);
  const [home, away] = [logOf("volumes", pairs[0].source), logOf("lost")];
  const inTurn = home.toSpliced(away[0] - 1, 0, ...away);
  expect(inTurn).toEqual(Array.from({ length: written() }, (_, index) => index + 1));
});
