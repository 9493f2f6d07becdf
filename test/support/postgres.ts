import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import pg from "pg";
import { requireProgram } from "./programs";

const run = promisify(execFile);

export const DATABASE_PASSWORD = "database-battery-staple";

const program = (name: string) => join(dirname(requireProgram("postgresql")), name);

const SETTINGS = ["listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off"];

/** PostgreSQL will not run as root. */
const ACCOUNT = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-postgres-"));
  if (ACCOUNT) chownSync(folder, ACCOUNT.uid, ACCOUNT.gid);
  return folder;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The rows that one statement gives. */
export async function query(url: string, sql: string) {
  const client = new pg.Client(url).on("error", () => undefined);
  try {
    await client.connect();
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

/** A real PostgreSQL on loopback, in a temporary folder. */
export class TestPostgres {
  readonly #folder = scratchFolder();
  readonly #data = join(this.#folder, "data");
  #port = 0;
  #halt: (() => Promise<void>) | undefined;

  get url() {
    return `postgresql://lockstep:${DATABASE_PASSWORD}@127.0.0.1:${this.#port}/postgres`;
  }

  static async start() {
    const made = new TestPostgres();
    const passwordFile = join(made.#folder, "password");
    writeFileSync(passwordFile, DATABASE_PASSWORD, { mode: 0o644 });
    // A locale that sorts unlike SQLite, as most real databases have.
    const locale = ["--locale=C", "--locale-provider=icu", "--icu-locale=en", "--encoding=UTF8"];
    const access = ["--username=lockstep", "--auth=password", `--pwfile=${passwordFile}`];
    const args = [made.#data, "--no-sync", ...locale, ...access];
    await run(program("initdb"), args, { ...ACCOUNT, cwd: made.#folder });
    await made.resume();
    return made;
  }

  /** A streaming replica. */
  async replica() {
    const made = new TestPostgres();
    const args = [
      "--host=127.0.0.1",
      `--port=${this.#port}`,
      "--username=lockstep",
      `--pgdata=${made.#data}`,
      "--write-recovery-conf",
    ];
    const quickly = ["--checkpoint=fast", "--no-sync"];
    await run(program("pg_basebackup"), [...args, ...quickly], {
      ...ACCOUNT,
      cwd: made.#folder,
      env: { ...process.env, PGPASSWORD: DATABASE_PASSWORD },
    });
    await made.resume();
    return made;
  }

  /** Starts it on the port that it had. */
  async resume() {
    this.#port ||= await freePort();
    const settings = [...SETTINGS, `port=${this.#port}`].map((setting) => `--${setting}`);
    const child = spawn(program("postgres"), ["-D", this.#data, ...settings], {
      ...ACCOUNT,
      cwd: this.#folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    let output = "";
    child.stderr.on("data", (text) => (output = `${output}${text}`.slice(-2_000)));
    const exited = once(child, "exit");
    const quit = () => child.kill("SIGQUIT");
    process.once("exit", quit);
    this.#halt = async () => {
      quit();
      await exited;
      process.off("exit", quit);
    };
    while (!(await query(this.url, "SELECT 1").catch(() => null))) {
      if (child.exitCode !== null) throw new Error(`PostgreSQL did not start:\n${output}`);
      await sleep(50);
    }
  }

  /** As a power cut: nothing more is written or sent. */
  async kill() {
    await this.#halt?.();
  }

  async stop() {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
