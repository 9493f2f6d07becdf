/** The built `lockstep agent` on a toy host, with the example hooks. */
import { cpSync, existsSync, mkdirSync, mkdtempSync, readlinkSync, rmSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { hostDrivers } from "@/server/drivers/host/driver";
import { authority, issue } from "./pki";
import { spawnLockstep } from "./server-process";

const EXAMPLES = fileURLToPath(new URL("../../docs/examples/hooks", import.meta.url));
export const AGENT_PASSWORD = "a password for the agent";

let issued;
export function agentPki() {
  const ca = issued?.ca ?? authority("Agents' CA");
  return (issued ??= { ca, own: issue("toy", { by: ca }) });
}

export function toyHost(pairs) {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-agent-"));
  const at = (...path) => join(folder, ...path);
  const running = [];
  onTestFinished(async () => {
    await Promise.all(running.map((agent) => agent.signal("SIGTERM")));
    rmSync(folder, { recursive: true, force: true });
  });
  cpSync(EXAMPLES, at("hooks"), { recursive: true });
  mkdirSync(at("disks"));
  pairs.forEach(({ source, target }, index) => {
    for (const volume of [source, target]) mkdirSync(at("volumes", volume), { recursive: true });
    symlinkSync(`../volumes/${source}`, at("disks", `disk${index}`));
  });
  const { ca, own } = agentPki();
  const files = { "cert.pem": own.cert, "key.pem": own.key, "ca.pem": ca.cert };
  for (const [name, text] of Object.entries(files)) writeFileSync(at(name), text);
  const tls = ["--cert", at("cert.pem"), "--key", at("key.pem")];

  function spawn(flags = tls, env = {}) {
    const common = ["--data", at("data"), "--hooks", at("hooks"), "--port", "0", "--name", "TOY"];
    const agent = spawnLockstep(["agent", ...common, ...flags], {
      TOY: folder,
      LOCKSTEP_AGENT_PASSWORD: AGENT_PASSWORD,
      ...env,
    });
    running.push(agent);
    return agent;
  }

  return {
    at,
    tls,
    spawn,
    async start(flags = tls, env = {}) {
      const agent = spawn(flags, env);
      await expect.poll(agent.output, { interval: 20 }).toContain("Agent is ready");
      const port = Number(/ready at \S+:(\d+)/.exec(agent.output())[1]);
      const account = { username: "lockstep", password: AGENT_PASSWORD };
      const settings = { id: "toy", host: "127.0.0.1", port, serverName: null, ...account };
      return { ...agent, settings, ca: ca.cert };
    },
    tell: (...words) => spawnLockstep(["agent", ...words, "--data", at("data")]).finished,
    hook: (name, body) =>
      writeFileSync(at("hooks", name), `#!/bin/sh\n. ./toy.sh\n${body}\n`, { mode: 0o755 }),
    isPaused: () => existsSync(at("paused")),
    inUse: () => pairs.map((_, index) => basename(readlinkSync(at("disks", `disk${index}`)))),
  };
}

/** The real driver, for the length of a test. */
export function driverFor({ settings, ca }, changes = {}, client = null) {
  const cues = [];
  const driver = hostDrivers(() => ({ authorities: [ca], client })).connect(
    { ...settings, ...changes },
    () => cues.push(Date.now()),
  );
  onTestFinished(() => driver.close());
  return Object.assign(driver, { cues });
}
