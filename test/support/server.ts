import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { createTRPCClient, httpLink, TRPCClientError, type TRPCClient } from "@trpc/client";
import type { RunningServer, ServerOptions } from "@/cli/lockstep/start-server";
import type { AppRouter } from "@/server/api/trpc/router";
import type { AccessRole } from "@/server/domain/access";
import { newPostgresDatabase, type Store } from "./stores";
import { addressesIn, spawnLockstep } from "./server-process";
import type { TestSimulator } from "./simulator";

export type Client = TRPCClient<AppRouter>;

/** Every test user's password. */
export const PASSWORD = "correct-horse-battery";

export interface TestServerOptions {
  /** "postgres" gives it a new database on the run's PostgreSQL. */
  store?: Store;
  /** A PostgreSQL database that the test has made. */
  databaseUrl?: string;
  leaseSeconds?: number;
  /** Runs dist/lockstep.js, which can be killed, and not a server inside the test's process. */
  ownProcess?: boolean;
  /** Its dscli is used, its traps come here, and its systems are added at their sites. */
  simulator?: TestSimulator;
  /** False leaves the simulator's systems for the test to add. */
  addSystems?: boolean;
  /** For a server inside the test's process. */
  hooks?: Partial<ServerOptions>;
}

/** A real server on free loopback ports and a temporary folder, with the user `admin`. */
export async function startTestServer(options: TestServerOptions = {}) {
  const server = new TestServer(options);
  try {
    const store = options.store ?? process.env.LOCKSTEP_TEST_STORE;
    if (store === "postgres") server.databaseUrl ??= await newPostgresDatabase();
    await server.start();
    server.admin = await server.signIn("admin");
    if (options.simulator && options.addSystems !== false)
      await server.addSystems(options.simulator);
    return server;
  } catch (error) {
    await server.stop();
    throw error;
  }
}

export class TestServer {
  readonly data = mkdtempSync(join(tmpdir(), "lockstep-test-"));
  readonly caFile = join(this.data, "tls", "ca.pem");
  admin!: Client;
  databaseUrl: string | undefined;
  leaseSeconds: number | undefined;
  /** These stay the same over a restart, so clients and their logins do too. */
  port = 0;
  httpPort = 0;
  trapPort = 0;
  readonly #options: TestServerOptions;
  #process: ReturnType<typeof spawnLockstep> | undefined;
  #inProcess: RunningServer | undefined;
  #printed = "";

  constructor(options: TestServerOptions) {
    this.#options = options;
    ({ databaseUrl: this.databaseUrl, leaseSeconds: this.leaseSeconds } = options);
  }

  get url() {
    return `https://127.0.0.1:${this.port}`;
  }

  get httpUrl() {
    return `http://127.0.0.1:${this.httpPort}`;
  }

  /** What the server has printed and logged since it last started. */
  get output() {
    return this.#process?.output() ?? this.#printed;
  }

  get services() {
    if (!this.#inProcess) throw new Error("Only a running in-process server has services to show.");
    return this.#inProcess.services;
  }

  get pid() {
    return this.#process?.pid;
  }

  get routes() {
    return this.#inProcess?.routes ?? [];
  }

  /** Starts it again after `kill` or `halt`, on the same folder and ports. */
  async start() {
    await (this.#options.ownProcess ? this.#spawn() : this.#startHere());
    Object.assign(this, addressesIn(this.output));
    await this.#options.simulator?.control.trapPort({ port: this.trapPort });
  }

  async #spawn() {
    const flags = {
      data: this.data,
      port: this.port,
      "http-port": this.httpPort,
      "trap-port": this.trapPort,
      ...(this.leaseSeconds && { "lease-seconds": this.leaseSeconds }),
    };
    this.#process = spawnLockstep(
      ["serve", ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`)],
      {
        LOCKSTEP_INITIAL_PASSWORD: PASSWORD,
        LOCKSTEP_DSCLI: this.#dscliPath,
        LOCKSTEP_DATABASE_URL: this.databaseUrl,
      },
    );
    await this.#process.ready();
  }

  async #startHere() {
    const { startServer } = await import("@/cli/lockstep/start-server");
    const { createLog } = await import("@/cli/lockstep/log");
    const { data, port, httpPort, trapPort } = this;
    this.#printed = "";
    const write = (text: string) => void (this.#printed += text);
    this.#inProcess = await startServer({
      data,
      port,
      httpPort,
      trapPort,
      databaseUrl: this.databaseUrl,
      dscliPath: this.#dscliPath,
      initialPassword: PASSWORD,
      print: (line) => write(`${line}\n`),
      log: createLog({ write }),
      ...this.#options.hooks,
    });
  }

  /** Never a real dscli from PATH. */
  get #dscliPath() {
    return this.#options.simulator?.status.dscli ?? join(this.data, "no-dscli");
  }

  /** SIGKILL. */
  async kill() {
    if (!this.#process) throw new Error("Only a server with ownProcess can be killed.");
    await this.#process.signal("SIGKILL");
  }

  /** For a signal that does not end it, such as SIGSTOP. */
  signal(name: NodeJS.Signals) {
    void this.#process?.signal(name);
  }

  /** A graceful stop that keeps the folder. Resolves with a process's exit code. */
  async halt() {
    await this.#inProcess?.stop();
    this.#inProcess = undefined;
    return this.#process?.signal("SIGTERM");
  }

  /** Resolves once each storage system has answered or been found silent. */
  async restart() {
    await this.halt();
    await this.start();
    const systems = async () => (await this.admin.storage.systems.list.query({})).rows;
    while ((await systems()).some(({ health }) => health.state === "connecting")) await pause(50);
  }

  /** Stops it for good, and deletes its folder. */
  async stop() {
    await this.halt();
    rmSync(this.data, { recursive: true, force: true });
  }

  /** Without a token, a client that is not signed in. */
  client(token?: string): Client {
    // A socket kept open would be dead after a restart, and fail the next call.
    const headers = { connection: "close", ...(token && { authorization: `Bearer ${token}` }) };
    const url = `${this.httpUrl}/api/trpc`;
    return createTRPCClient<AppRouter>({
      links: [httpLink({ url, headers, methodOverride: "POST" })],
    });
  }

  async token(username: string, password = PASSWORD) {
    return (await this.client().auth.issueToken.mutate({ username, password })).token;
  }

  async signIn(username: string, password = PASSWORD) {
    return this.client(await this.token(username, password));
  }

  /** Creates a user and signs in as them. */
  async addUser(name: string, role: AccessRole, sessions?: string[]) {
    await this.admin.access.users.create.mutate({ name, password: PASSWORD, role, sessions });
    return this.signIn(name);
  }

  async addSystems({ status }: TestSimulator) {
    for (const { family, type, site, host, port, username, password } of status.systems) {
      await this.admin.storage.connections.add.mutate({
        family,
        kind: type.toUpperCase() === "DS8000" ? "HMC" : "Direct",
        endpoints: [{ host, port, username, password }],
        location: site,
      });
    }
  }
}

/** Why a call was refused. It fails if the call was not. */
export async function refusalOf(call: Promise<unknown>) {
  const error = await call.then(
    () => new Error("The call was not refused."),
    (error: unknown) => error,
  );
  if (!(error instanceof TRPCClientError) || !error.data) throw error;
  const { code, messageId, fields } = error.data;
  return { code, id: messageId, text: error.message, fields };
}
