/** The lease that picks the active server, on a connection of its own. Its clock is the database's. */
import { randomUUID } from "node:crypto";
import pg from "pg";
import type { ServerRecord, Term } from "@/server/domain/servers";

export interface LeaseState {
  holder: string | null;
  epoch: number;
  hasLapsed: boolean;
  superseded: boolean;
  isReplica: boolean;
  servers: ServerRecord[];
}

const TIMELINE = "('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))::bit(32)::int";
const CONNECTION_NAME = "lockstep store";
const LEAST_PATIENCE_MS = 10_000;
const PROMOTION_SECONDS = 60;

export class Lease {
  readonly #pool: pg.Pool;
  readonly #connectionName = `${CONNECTION_NAME} ${randomUUID()}`;
  /** The epoch that this process last took. */
  #epoch = 0;

  constructor(
    url: string,
    private readonly server: string,
    readonly durationMs: number,
  ) {
    const patienceMs = Math.max(durationMs, LEAST_PATIENCE_MS);
    this.#pool = new pg.Pool({
      connectionString: url,
      max: 1,
      connectionTimeoutMillis: patienceMs,
      query_timeout: patienceMs,
    });
    // An idle connection was lost. The next statement makes another, or says why it cannot.
    this.#pool.on("error", () => undefined);
  }

  /**
   * For each new connection of the store, which can then write only under this process's lease.
   * `take` ends the others' connections, so the database itself refuses a deposed server's writes.
   */
  readonly fence = async (client: pg.ClientBase): Promise<void> => {
    await client.query("SELECT set_config('application_name', $1, false)", [this.#connectionName]);
    await client.query(
      `SELECT set_config('default_transaction_read_only', 'on', false)
       WHERE NOT EXISTS (SELECT FROM _lease WHERE holder = $1 AND epoch = $2 AND NOT superseded)`,
      [this.server, this.#epoch],
    );
  };

  async read(): Promise<LeaseState> {
    const { rows } = await this.#pool.query<LeaseState>(`
      SELECT holder, epoch, superseded, "expiresAt" <= now() AS "hasLapsed",
        pg_is_in_recovery() AS "isReplica",
        (SELECT coalesce(json_agg(_servers ORDER BY host, port), '[]') FROM _servers) AS servers
      FROM _lease`);
    if (!rows[0]) throw new Error("The table _lease has lost its row.");
    return rows[0];
  }

  /**
   * Begins the epoch after `seenEpoch`, if the lease has lapsed or `atOnce` is given. An heir has
   * first claim for the length of a lease. `wasPromoted` means that recent writes may be missing.
   */
  async take(seenEpoch: number, atOnce: boolean) {
    const { rows } = await this.#pool.query<Term & { wasPromoted: boolean }>(
      `UPDATE _lease SET holder = $1, epoch = epoch + 1, heir = NULL, "expiresAt" = now() + $2::interval
       WHERE epoch = $3 AND NOT superseded
         AND ($4 OR "expiresAt" <= now() - CASE WHEN heir <> $1 THEN $2::interval ELSE '0' END)
       RETURNING epoch, ${TIMELINE} AS timeline,
         coalesce(timeline <> ${TIMELINE}, false) AS "wasPromoted"`,
      [this.server, this.#interval, seenEpoch, atOnce],
    );
    if (!rows[0]) return undefined;
    this.#epoch = rows[0].epoch;
    await this.#pool.query(
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
       WHERE datname = current_database() AND application_name LIKE $1 AND application_name <> $2`,
      [`${CONNECTION_NAME} %`, this.#connectionName],
    );
    return rows[0];
  }

  /** Undefined if the lease is another's now, or has been asked for. */
  async renew(): Promise<Term | undefined> {
    const { rows } = await this.#pool.query<Term>(
      `UPDATE _lease SET "expiresAt" = now() + $3::interval, timeline = ${TIMELINE}
       WHERE holder = $1 AND epoch = $2 AND heir IS NULL AND NOT superseded
       RETURNING epoch, timeline`,
      [this.server, this.#epoch, this.#interval],
    );
    return rows[0];
  }

  async release(): Promise<void> {
    await this.#pool.query(
      `UPDATE _lease SET "expiresAt" = now() WHERE holder = $1 AND epoch = $2`,
      [this.server, this.#epoch],
    );
  }

  /** The holder's next renewal fails. */
  async askFor(): Promise<void> {
    await this.#pool.query("UPDATE _lease SET heir = $1", [this.server]);
  }

  /** Marks this database as an old copy, if `timeline` has left it behind. */
  async supersedeBy(timeline: number): Promise<void> {
    await this.#pool.query(`UPDATE _lease SET superseded = true WHERE ${TIMELINE} < $1`, [
      timeline,
    ]);
  }

  /** Asks a replica to become a database of its own. It may first have much to replay. */
  async promote(pause: () => Promise<void>): Promise<void> {
    await this.#pool.query("SELECT pg_promote(wait => false)");
    const until = Date.now() + PROMOTION_SECONDS * 1000;
    while ((await this.read()).isReplica) {
      if (Date.now() > until) throw new Error(`it is still a replica after ${PROMOTION_SECONDS} s`);
      await pause();
    }
  }

  /** A standby keeps the name under which it was paired. */
  async register({ host, port }: Pick<ServerRecord, "host" | "port">): Promise<void> {
    await this.#pool.query(
      `INSERT INTO _servers VALUES ($1, $2, $3) ON CONFLICT (id)
       DO UPDATE SET host = $2, port = $3 WHERE _servers."wrappedKey" IS NULL`,
      [this.server, host, port],
    );
  }

  /** Makes `partner` the only other server, or with null leaves none. */
  async setPartner(partner: ServerRecord | null): Promise<void> {
    await this.#pool.query("DELETE FROM _servers WHERE id <> $1", [this.server]);
    if (!partner) return;
    const { id, host, port, wrappedKey } = partner;
    await this.#pool.query("INSERT INTO _servers VALUES ($1, $2, $3, $4)", [
      id,
      host,
      port,
      wrappedKey,
    ]);
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  get #interval() {
    return `${this.durationMs} milliseconds`;
  }
}
