import { once } from "node:events";
import { mkdirSync } from "node:fs";
import type { AddressInfo, Socket } from "node:net";
import { join } from "node:path";
import type { HostType } from "@/server/domain/hosts";
import { pause } from "@/server/drivers/waiting";
import { serve, type Service } from "./connection";
import { messageOf } from "./errors";
import { Hooks } from "./hooks";
import { Host } from "./host";
import { createListener, type ListenerOptions } from "./listener";
import { listenLocally } from "./local";
import { Orphans } from "./orphans";
import { Gate, readPassword } from "./password";
import { Store } from "./store";

const DEVICES_MS = 30_000;
const MAX_CONNECTIONS = 256;

export interface AgentOptions extends ListenerOptions {
  data: string;
  hooks: string;
  port: number;
  type: HostType;
  name: string;
  username: string;
  passwordFile?: string;
  hookSeconds: number;
  checkSeconds: number;
}

export async function startAgent(options: AgentOptions, log: (line: string) => void) {
  const { data, name, type } = options;
  mkdirSync(data, { recursive: true, mode: 0o700 });
  const orphans = new Orphans(join(data, "running"));
  const hooks = new Hooks(options.hooks, options.hookSeconds * 1000, orphans);
  const cues: Service["cues"] = new Set();
  const store = new Store(join(data, "sessions"));
  const host = new Host({ name, hooks, store, log }, () => cues.forEach((cue) => cue()));
  const local = await listenLocally(data, (line) =>
    line === "rejoin" ? host.rejoin() : host.hear(line),
  );
  const sockets = new Set<Socket>();
  const stopping = new AbortController();

  async function stop() {
    stopping.abort();
    await host.stop();
    local.close();
    for (const socket of sockets) socket.destroy();
  }

  /** A fault that repeats is logged once. */
  async function every(ms: number, work: () => Promise<void>) {
    let before: string | undefined;
    await pause(ms, stopping.signal);
    while (!stopping.signal.aborted) {
      const problem = await work().then(() => undefined, messageOf);
      if (problem && problem !== before) log(problem);
      before = problem;
      await pause(ms, stopping.signal);
    }
  }

  try {
    // First of all, so that no bad password file or taken port leaves the host quiesced.
    await orphans.outwait();
    await host.recover();

    const gate = new Gate(options.username, await readPassword(options.passwordFile));
    const service = { info: { type, name, freezes: hooks.has("freeze") }, host, gate, cues, log };
    const server = await createListener(options, (socket) => serve(socket, service), log);
    server.maxConnections = MAX_CONNECTIONS;
    server.on("connection", (socket) => {
      sockets.add(socket.on("close", () => sockets.delete(socket)));
    });
    await host.listDevices();
    await once(server.listen({ port: options.port, host: options.host }), "listening");
    stopping.signal.addEventListener("abort", () => server.close());

    void every(DEVICES_MS, () => host.listDevices());
    if (hooks.has("check")) void every(options.checkSeconds * 1000, () => host.check());
    return { port: (server.address() as AddressInfo).port, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
