/** The built server in a process of its own, used only through its API. */
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createTRPCClient, httpBatchLink, httpLink, type TRPCClient } from "@trpc/client";
import type { AppRouter } from "@/server/api/trpc/router";
import { packageFile } from "@/server/store/data-folder";
import { copySetFile, type Arrays } from "./arrays";
import { until } from "./benchmark";
import { withLockstep } from "./process";

export const ADMIN = { username: "admin", password: "only-for-the-bench" };

export class Site {
  readonly api: TRPCClient<AppRouter>;

  constructor(
    readonly arrays: Arrays,
    private readonly server: { pid: number; data: string; port: string },
    /** Plain HTTP, on loopback. */
    readonly url: string,
    readonly token: string,
  ) {
    this.api = clientOf(url, { authorization: `Bearer ${token}` });
  }

  /** Resident memory, now and at its highest, as Linux counts it. */
  megabytes() {
    const status = readFileSync(`/proc/${this.server.pid}/status`, "utf8");
    const field = (name: string) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]);
    return { now: (field("VmRSS") * 1024) / 1e6, peak: (field("VmHWM") * 1024) / 1e6 };
  }

  async addSystems() {
    for (const { site, host, port, username, password } of this.arrays.status.systems) {
      const endpoints = [{ host, port, username, password }];
      await this.api.storage.connections.add.mutate({
        family: "ds",
        kind: "HMC",
        endpoints,
        location: site,
      });
    }
  }

  /** Makes a Metro Mirror session of these volumes, or of all. */
  async define(session: string, numbers = this.arrays.volumes.flat()) {
    await this.api.sessions.create.mutate({ name: session, type: "mmfofb" });
    const file = copySetFile(numbers).toString("base64");
    const { added } = await this.api.copySets.import.mutate({ session, file });
    if (added !== numbers.length) throw new Error(`Only ${added} copy sets were imported.`);
  }

  async command(name: string, action: string) {
    await this.api.sessions.run.mutate({ name, action });
  }

  /** In batches, since a thousand connections at once would overflow the listener's queue. */
  async commandAll(names: string[], action: string) {
    const headers = { authorization: `Bearer ${this.token}` };
    const link = httpBatchLink({ url: `${this.url}/api/trpc`, headers, maxItems: 100 });
    const { sessions } = createTRPCClient<AppRouter>({ links: [link] });
    await Promise.all(names.map((name) => sessions.run.mutate({ name, action })));
  }

  async start(name: string) {
    await this.command(name, "start_h1:h2");
    await this.reach(name, "Prepared");
  }

  /** Waits until a session is at rest in `state`, with a copy that can be recovered. */
  reach(name: string, state: string) {
    return until(`${name} is ${state} and recoverable`, async () => {
      const view = await this.api.sessions.get.query({ name });
      return view.state === state && !view.busyWith && view.recoverable.verdict === "Yes";
    });
  }

  /** What the built csmcli prints. */
  async csmcli(line: string): Promise<string> {
    const { data, port } = this.server;
    const login = ["-server", "127.0.0.1", "-port", port, "-username", ADMIN.username];
    const env = {
      ...process.env,
      HOME: data,
      LOCKSTEP_PASSWORD: ADMIN.password,
      LOCKSTEP_CA_FILE: join(data, "tls", "ca.pem"),
    };
    const args = [packageFile("dist/csmcli.js"), ...login, ...line.split(" ")];
    return (await promisify(execFile)(process.execPath, args, { env, maxBuffer: Infinity })).stdout;
  }
}

const clientOf = (url: string, headers = {}) =>
  createTRPCClient<AppRouter>({ links: [httpLink({ url: `${url}/api/trpc`, headers })] });

/** A server that has no systems yet, and gets the traps of `arrays`. */
export function withSite<Result>(arrays: Arrays, work: (site: Site) => Promise<Result>) {
  const data = join(arrays.folder, "server");
  const args = ["serve", "--data", data, "--port=0", "--http-port=0", "--trap-port=0"];
  const env = {
    LOCKSTEP_INITIAL_PASSWORD: ADMIN.password,
    LOCKSTEP_DSCLI: arrays.status.dscli,
    LOCKSTEP_DATABASE_URL: undefined,
  };
  return withLockstep(args, env, async ({ pid, output }) => {
    const said = (pattern: RegExp) => pattern.exec(output)?.[1] ?? "";
    const [url, port] = [said(/is at (http:\S+)/), said(/ready at https:\S+:(\d+)/)];
    await arrays.control.trapPort({ port: Number(said(/UDP port (\d+)/)) });
    const { token } = await clientOf(url).auth.issueToken.mutate(ADMIN);
    return work(new Site(arrays, { pid, data, port }, url, token));
  });
}
