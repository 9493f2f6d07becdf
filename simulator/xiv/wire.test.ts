import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect } from "node:tls";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { runSimulator } from "@/simulator/process/simulator";
import { xcliReply, xcliRequest, xivEntry } from "@/test/support/xiv-bench";

const system = "XIV:BOX:7800001";
const dataDir = mkdtempSync(join(tmpdir(), "lockstep-xiv-"));
const estateFile = join(dataDir, "estate.json");
const start = () => runSimulator({ dataDir, estateFile, log: () => {} });
const status = async () => (await simulator.control.status()).systems[0];
let simulator;

beforeAll(async () => {
  const volumes = [{ prefix: "v", count: 1000, pool: "gold", gib: 16 }];
  writeFileSync(
    estateFile,
    JSON.stringify({ systems: [xivEntry("7800001", "North", { volumes })] }),
  );
  simulator = await start();
});
afterEach(() => simulator.control.heal());
afterAll(async () => {
  await simulator.stop();
  rmSync(dataDir, { recursive: true });
});

async function dial(address = 1) {
  const { hosts, port } = await status();
  const socket = connect({ host: hosts[address - 1], port, rejectUnauthorized: false });
  onTestFinished(() => socket.destroy());
  let received = "";
  socket.on("data", (piece) => (received += piece)).on("error", () => {});
  const whole = () => received.match(/<command id.*?<aserver.*?<\/command>/gs) ?? [];
  async function replies(count) {
    await expect.poll(() => whole().length, { timeout: 10_000 }).toBe(count);
    return whole();
  }
  async function ask(...request) {
    const count = whole().length + 1;
    socket.write(xcliRequest(...request));
    return (await replies(count)).at(-1);
  }
  const closed = new Promise((resolve) => socket.on("close", resolve));
  return { socket, replies, ask, closed, received: () => received };
}

async function fingerprint() {
  const { socket } = await dial();
  await once(socket, "secureConnect");
  const certificate = socket.getPeerX509Certificate();
  expect(certificate.verify(certificate.publicKey)).toBe(true);
  expect(certificate.checkIP("127.0.0.1")).toBeUndefined();
  return `SHA256:${createHash("sha256").update(certificate.raw).digest("base64").slice(0, 43)}`;
}

describe("XCLI over TLS", () => {
  it("answers requests in order, however they are split and joined", async () => {
    const { socket, replies } = await dial();
    const stream = ["pool_list", "nöpe", "version_get", "cg_list"].map((name) => xcliRequest(name));
    for (const byte of Buffer.from(`${stream[0]}\r\n${stream[1]}`)) {
      await new Promise((resolve) => socket.write(Buffer.of(byte), resolve));
    }
    socket.write(stream[2] + stream[3]);
    const all = await replies(4);
    expect(all.map(xcliReply)).toMatchObject([
      { rows: [{ name: "gold" }] },
      { code: "UNRECOGNIZED_COMMAND" },
      { rows: [{ system_version: "11.6.2" }] },
      { code: "SUCCESS", rows: [] },
    ]);
    expect(all[1]).toContain("n&#246;pe");
  });

  it("compresses long listings, and only when asked", async () => {
    const { ask } = await dial();
    const compress = { "compress-output": "base64" };
    const [packed, plain] = [await ask("vol_list", {}, compress), await ask("vol_list")];
    expect(packed.length).toBeLessThan(plain.length / 5);
    expect(xcliReply(packed)).toEqual(xcliReply(plain));
    expect(xcliReply(packed).rows.at(-1)).toMatchObject({ name: "v999", id: "101000" });
    expect(await ask("pool_list", {}, compress)).toContain("<return>");
  });

  it("checks the password of every request", async () => {
    const { ask } = await dial();
    expect(await ask("version_get")).toContain("SUCCESS");
    await simulator.control.changePassword({ system });
    expect(await ask("version_get")).toContain("LOGIN_FAILURE_USER_FAILED_TO_LOGIN");
    const { password } = await status();
    expect(await ask("version_get", {}, { password })).toContain("SUCCESS");
  });

  it("lists its addresses, and mutes one alone", async () => {
    const { hosts, password } = await status();
    const listing = xcliReply(
      await (await dial(hosts.length)).ask("ipinterface_list", {}, { password }),
    );
    expect(listing.rows.map(({ address }) => address)).toEqual(hosts);
    await simulator.control.mute({ system, hmc: 1 });
    const muted = await dial(1);
    await expect.poll(async () => (await simulator.control.status()).hung).toHaveLength(1);
    for (let address = 2; address <= hosts.length; address++) {
      expect(await (await dial(address)).ask("help", {}, { password })).toContain("mirror_list");
    }
    await simulator.control.heal();
    await muted.closed;
  });

  it("acts and then hangs up when a reply is dropped", async () => {
    const { password } = await status();
    await simulator.control.dropReply({ command: "cg_create" });
    const { socket, closed, received } = await dial();
    socket.write(xcliRequest("cg_create", { cg: "g", pool: "gold" }, { password }));
    await closed;
    expect(received()).toBe("");
    expect((await simulator.control.status()).xiv.groups).toMatchObject([{ name: "g" }]);
  });

  it.each([
    ["what is not XML", "<command type=x>"],
    ["a request without end", `<command type="${"x".repeat(2 ** 20)}`],
    ["a request that asks it to", '<command type="help" close_on_return="yes"/>'],
  ])("hangs up on %s, and serves the next client", async (_, text) => {
    const { socket, closed } = await dial();
    socket.write(text);
    await closed;
    expect(
      await (await dial()).ask("help", {}, await status().then(({ password }) => ({ password }))),
    ).toContain("SUCCESS");
  });

  it("keeps its certificate, port and objects over a restart, until its identity is changed", async () => {
    const { fingerprint: first, ports } = await status();
    const { xiv } = await simulator.control.status();
    expect(await fingerprint()).toBe(first);
    await simulator.stop();
    simulator = await start();
    expect(await simulator.control.status()).toMatchObject({ xiv, systems: [{ ports }] });
    expect(await fingerprint()).toBe(first);
    await simulator.control.changeIdentity({ system });
    expect(await fingerprint()).not.toBe(first);
    expect(await fingerprint()).toBe((await status()).fingerprint);
  });
});
