/** The findings that come from the server's own store, files and partner. */
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { sent } from "./support/certificate-files";
import { csmcliFor, idsIn } from "./support/csmcli";
import { estateFor, systemAt } from "./support/estate";
import { issue } from "./support/pki";
import { startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

/** A standby takes PostgreSQL, and two more starts of a server. */
const IS_THOROUGH = Boolean(process.env.LOCKSTEP_THOROUGH);
const PRACTICE_VOLUME = "DS8000:2107.0BB21:VOL:1000";

let simulator, server, standby, cli, session;

beforeAll(async () => {
  simulator = await startSimulator(estateFor({ sites: 2, copySeconds: 0.2 }));
  server = await startTestServer({ simulator, store: IS_THOROUGH ? "postgres" : undefined });
  cli = csmcliFor(server);
  session = await createSession(server, simulator, "pmm", { name: "pay" });
});
afterAll(async () => {
  await standby?.stop();
  await server?.stop();
  await simulator?.stop();
});

async function said(check) {
  const { findings } = await server.admin.readiness.session.query({ session: "pay" });
  return findings.flatMap((one) => (one.check === check ? one.text : [])).join(" ");
}

test("checksess exits 0 only once nothing blocks recovery", async () => {
  const before = await cli.run("checksess pay");
  expect(before).toMatchObject({
    code: 6,
    err: expect.stringMatching(/^IWNL4702E .*being copied/),
  });
  await session.run("start_h1:h2");
  await session.reach("Prepared");
  const out = await cli.ok("checksess pay");
  expect(out).toMatch(/^Warning: A single path\n {2}One port pair .*\n {2}Remedy: Add a port/);
  expect(idsIn(out)).toEqual(["IWNL4701I"]);
  expect((await cli.run("checksess missing pay")).code).toBe(6);
  expect((await cli.table("lsfindings"))[1]).toMatch(/^pay\|Warning\|No\|single-path\|One port/);

  const { counts, groups } = await server.admin.readiness.overview.query();
  expect(counts).toEqual({ ready: 1, blocked: 0, notStarted: 0 });
  expect(groups[0]).toMatchObject({ check: "single-path", sessions: ["pay"] });
});

test("a resized volume is found by the day's listing, and a deleted one by a refresh", async () => {
  const { control } = simulator;
  const refresh = () => cli.ok(`refreshdevice ${systemAt(2)}`);
  await control.resizeVolume({ volume: PRACTICE_VOLUME, gib: 2 });
  await server.services.inventory.relist();
  expect(await said("resized-volume")).toContain(PRACTICE_VOLUME);
  expect((await cli.run("checksess pay")).code).toBe(6);
  await control.resizeVolume({ volume: PRACTICE_VOLUME, gib: 1 });
  await refresh();
  expect(await said("resized-volume")).toBe("");

  await control.deleteVolume({ volume: PRACTICE_VOLUME });
  await refresh();
  expect(await said("missing-volume")).toContain(PRACTICE_VOLUME);
  await cli.ok("rmcpset -quiet -h1 DS8000:2107.AAA11:VOL:1000 pay");
  expect(await said("missing-volume")).toBe("");
  await cli.ok("checksess pay");
});

test("a certificate that is about to expire", async () => {
  const { trusted } = server.admin.certificates;
  await trusted.import.mutate({ files: sent(issue("Short Life", { days: [-1, 10] }).cert) });
  expect(await said("certificate")).toContain("Short Life");
  const [{ fingerprint }] = await trusted.list.query();
  await trusted.remove.mutate({ certificate: fingerprint });
  expect(await said("certificate")).toBe("");
});

test("a backup that is missing, and then stale", async () => {
  const { folder } = server.services.backups.shelf;
  rmSync(folder, { recursive: true, force: true });
  expect(await said("no-backup")).toContain("no backup yet");
  await server.admin.backups.make.mutate();
  const [{ name }] = await server.services.backups.shelf.list();
  renameSync(join(folder, name), join(folder, name.replace(/-\d{4}/, "-2020")));
  expect(await said("no-backup")).toBe("");
  expect(await said("stale-backup")).toMatch(/is [\d,]+ days old/);
  await server.admin.backups.make.mutate();
  expect(await said("stale-backup")).toBe("");
});

test.runIf(IS_THOROUGH)(
  "a standby that cannot reach the target, or is not heard at all",
  async () => {
    const hooks = { dscliPath: join(server.data, "no-dscli") };
    const { databaseUrl } = server;
    standby = await startTestServer({ simulator, databaseUrl, addSystems: false, hooks });
    const { fingerprint } = (await standby.admin.servers.status.query()).servers.at(-1);
    await cli.ok(
      `setstdby -quiet -server 127.0.0.1 -port ${standby.port} -fingerprint ${fingerprint}`,
    );
    await expect.poll(() => said("standby-cannot-reach")).toContain(`from ${systemAt(2)}, so`);

    await standby.halt();
    await expect.poll(() => said("standby-unheard")).toContain("does not answer");
    hooks.dscliPath = simulator.status.dscli;
    await standby.start();
    const both = async () => (await said("standby-unheard")) + (await said("standby-cannot-reach"));
    await expect.poll(both).toBe("");
  },
);
