import { createHash, generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import ssh2 from "ssh2";
import { describe, expect, it, onTestFinished } from "vitest";
import { createWorld } from "@/simulator/world";
import { svcEstate } from "@/test/support/svc-bench";
import { sshServer } from "./ssh-server";

const newKey = () =>
  generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({
    type: "sec1",
    format: "pem",
  });

async function serve(north = {}) {
  const world = createWorld(svcEstate(north));
  const status = () => world.verbs.status().systems[0];
  const { id, username, password } = status();
  const server = sshServer(world, id, 1).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    world.stop();
    server.close();
  });

  function dial(login = { password }) {
    const client = new ssh2.Client().on("error", () => undefined);
    onTestFinished(() => void client.destroy());
    const connection = {
      client,
      fingerprint: "",
      closed: new Promise((resolve) => client.once("close", resolve)),
      async exec(line) {
        const channel = await new Promise((resolve, reject) =>
          client.exec(line, (error, opened) => (error ? reject(error) : resolve(opened))),
        );
        const [[code], out, err] = await Promise.all([
          once(channel, "close"),
          text(channel),
          text(channel.stderr),
        ]);
        return { code, out, err };
      },
    };
    const hostVerifier = (key) => {
      connection.fingerprint = `SHA256:${createHash("sha256").update(key).digest("base64").slice(0, -1)}`;
      return true;
    };
    client.connect({
      host: "127.0.0.1",
      port: server.address().port,
      username,
      hostVerifier,
      ...login,
    });
    return connection;
  }
  async function connect(login) {
    const connection = dial(login);
    await once(connection.client, "ready");
    return connection;
  }
  return { sim: world.verbs, id, status, dial, connect };
}

describe("the SSH server", () => {
  it("runs a command on each channel, with its output, errors and exit status apart", async () => {
    const { sim, connect } = await serve({ volumes: [{ prefix: "v", count: 8000, gib: 1 }] });
    const { exec } = await connect();
    const [listed, refused, silent] = await Promise.all(
      ["svcinfo lsvdisk", "svctask rmvdisk nothing", "lsfcmap"].map(exec),
    );
    expect(listed.out.split("\n")).toHaveLength(8002);
    expect(listed).toMatchObject({ code: 0, err: "" });
    expect(refused).toEqual({ code: 1, out: "", err: expect.stringMatching(/^CMMVC5753E /) });
    expect(silent).toEqual({ code: 0, out: "", err: "" });
    expect(sim.status().commandCounts).toEqual({ lsvdisk: 1, rmvdisk: 1, lsfcmap: 1 });
  });

  it("takes the password or the authorised key, and counts the others", async () => {
    const privateKey = newKey();
    const blob = ssh2.utils.parseKey(privateKey).getPublicSSH().toString("base64");
    const { sim, id, status, connect } = await serve({
      publicKey: `ecdsa-sha2-nistp256 ${blob} ops`,
    });
    expect((await (await connect({ privateKey })).exec("lssystem")).code).toBe(0);
    await expect(connect({ privateKey: newKey() })).rejects.toThrow("authentication");
    sim.changePassword({ system: id });
    await expect(connect()).rejects.toThrow("authentication");
    expect(status().failedLogins).toBe(2);
  });

  it("shows the fingerprint of its status, until it is given a new identity", async () => {
    const { sim, id, status, connect } = await serve();
    const first = await connect();
    expect(first.fingerprint).toBe(status().fingerprint);
    sim.changeIdentity({ system: id });
    await first.closed;
    expect((await connect()).fingerprint).toBe(status().fingerprint);
    expect(status().fingerprint).not.toBe(first.fingerprint);
  });

  it("closes a session past the limit just after it signs in", async () => {
    const { status, connect } = await serve({ limits: { sessions: 2 } });
    const [first] = [await connect(), await connect()];
    await (
      await connect()
    ).closed;
    first.client.end();
    await expect.poll(() => status().connections).toBe(1);
    expect((await (await connect()).exec("lssystem")).code).toBe(0);
  });

  it("loses a reply after acting", async () => {
    const { sim, connect } = await serve();
    const { exec, closed } = await connect();
    sim.dropReply({ command: "mkfcconsistgrp" });
    expect(await exec("svctask mkfcconsistgrp")).toEqual({ code: undefined, out: "", err: "" });
    await closed;
    expect(sim.status().svc.flashGroups).toHaveLength(1);
  });

  it("says nothing while muted, and drops what hangs when healed", async () => {
    const { sim, id, dial, connect } = await serve();
    const early = await connect();
    sim.mute({ system: id });
    const late = dial();
    const reply = early.exec("lssystem");
    await expect.poll(() => sim.status().hung).toHaveLength(2);
    sim.heal();
    await Promise.all([early.closed, late.closed]);
    expect([(await reply).out, late.fingerprint]).toEqual(["", ""]);
  });
});
