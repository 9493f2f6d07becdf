import { setImmediate as nextTurn } from "node:timers/promises";
import type { VolumeId } from "@/server/domain/ids";
import type { Page, Paging } from "@/server/domain/paging";
import type { Run } from "@/server/domain/planning/run";
import type { CopySet, RoleVolumes, Site } from "@/server/domain/roles";
import type { SessionOptions } from "@/server/domain/session-types/options";
import type { Runtime } from "@/server/domain/status/runtime";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { CHUNK_ROWS, chunksOf, join, lastOfEach, sql } from "./sql";

export interface SessionConfig {
  description: string;
  locations: Partial<Record<Site, string>>;
  options: Partial<SessionOptions>;
}

export interface SessionRecord {
  id: string;
  name: string;
  type: string;
  config: SessionConfig;
}

export interface StoredSession extends SessionRecord {
  runtime: Runtime | null;
  copySets: CopySet[];
  /** The unfinished ones and the latest, oldest first. */
  runs: Run[];
}

export interface Progress {
  sessionId: string;
  runtime: Runtime;
  runs: Run[];
}

export interface KnownPath extends LssPair {
  ports: PortPair[];
  /** Lockstep chose the ports itself. */
  automatic: boolean;
}

/** What the engine keeps. Each call takes its copy of the data before it returns. */
export interface EngineStore {
  loadSessions(wanted?: { copySets: boolean }): Promise<StoredSession[]>;
  saveSession(session: SessionRecord): Promise<void>;
  deleteSession(id: string): Promise<void>;
  addCopySets(sessionId: string, copySets: readonly CopySet[]): Promise<void>;
  removeCopySets(sessionId: string, h1s: readonly VolumeId[]): Promise<void>;
  /** All or nothing. */
  saveProgress(progress: Progress[]): Promise<void>;
  /** Newest first. */
  listRuns(sessionId: string, paging: Paging): Promise<Page<Run>>;
  loadPaths(): Promise<KnownPath[]>;
  savePaths(paths: KnownPath[]): Promise<void>;
}

const RUNS_KEPT = 200;
/** Each takes five of a statement's parameters. */
const RUNS_AT_ONCE = 100;

const runIn = ({ journal }: { journal: string }) => JSON.parse(journal) as Run;

async function loadSessions(db: Database, wanted = { copySets: true }): Promise<StoredSession[]> {
  const rows = await db.session.findMany({ orderBy: { createdAt: "asc" } });
  const sessions: StoredSession[] = [];
  for (const { id, name, type, description, locations, options, runtime } of rows) {
    const where = { sessionId: id };
    const copySets = wanted.copySets
      ? await db.copySet.findMany({ where, orderBy: { h1: "asc" } })
      : [];
    const latest = await db.commandRun.findFirst({ where, orderBy: { startedAt: "desc" } });
    const runs = await db.commandRun.findMany({
      where: { ...where, OR: [{ finished: false }, { id: latest?.id ?? "" }] },
      orderBy: { startedAt: "asc" },
    });
    sessions.push({
      ...{ id, name, type },
      config: {
        description,
        locations: JSON.parse(locations) as SessionConfig["locations"],
        options: JSON.parse(options) as SessionConfig["options"],
      },
      runtime: runtime === null ? null : (JSON.parse(runtime) as Runtime),
      copySets: copySets.map(({ volumes, sizeBytes, uids }) => ({
        volumes: JSON.parse(volumes) as RoleVolumes,
        sizeBytes,
        ...(uids && { uids: JSON.parse(uids) as CopySet["uids"] }),
      })),
      runs: runs.map(runIn),
    });
  }
  return sessions;
}

function runtimeStatement(db: Database, progress: Progress[]) {
  const rows = progress.map(({ sessionId, runtime }) => [sessionId, JSON.stringify(runtime)]);
  return db.$executeRaw`
    UPDATE "Session" SET runtime = value ->> 1
    FROM ${dialectOf(db).tableOf(rows)} WHERE "Session".id = value ->> 0`;
}

function runStatements(db: Database, progress: Progress[]) {
  const rows = progress.flatMap(({ sessionId, runs }) =>
    runs.map((run) => {
      const [startedAt, finished] = [new Date(run.startedAt), run.endedAt !== null];
      return sql`(${run.id}, ${sessionId}, ${startedAt}, ${finished}, ${JSON.stringify(run)})`;
    }),
  );
  const statements = [];
  while (rows.length > 0) {
    statements.push(db.$executeRaw`
      INSERT INTO "CommandRun" (id, "sessionId", "startedAt", finished, journal)
      VALUES ${join(rows.splice(0, RUNS_AT_ONCE))}
      ON CONFLICT (id) DO UPDATE SET finished = excluded.finished, journal = excluded.journal`);
  }
  return statements;
}

function pruningStatements(db: Database, progress: Progress[]) {
  const ended = progress.filter(({ runs }) => runs.some(({ endedAt }) => endedAt !== null));
  if (ended.length === 0) return [];
  const sessionIds = dialectOf(db).listOf(ended.map(({ sessionId }) => sessionId));
  return [
    db.$executeRaw`
      DELETE FROM "CommandRun" WHERE finished AND id IN (
        SELECT id FROM (
          SELECT id, row_number() OVER (PARTITION BY "sessionId" ORDER BY "startedAt" DESC) AS place
          FROM "CommandRun" WHERE "sessionId" IN ${sessionIds}) AS ranked
        WHERE place > ${RUNS_KEPT})`,
  ];
}

export const engineStore = (db: Database): EngineStore => ({
  loadSessions: (wanted) => loadSessions(db, wanted),

  async saveSession({ id, name, type, config }) {
    const update = {
      description: config.description,
      locations: JSON.stringify(config.locations),
      options: JSON.stringify(config.options),
    };
    await db.session.upsert({ where: { id }, create: { id, name, type, ...update }, update });
  },

  async deleteSession(id) {
    await db.$transaction(async (tx) => {
      // The cascade would take them all in one statement, and hold the event loop meanwhile.
      const some = sql`SELECT h1 FROM "CopySet" WHERE "sessionId" = ${id} LIMIT ${CHUNK_ROWS}`;
      while (
        await tx.$executeRaw`DELETE FROM "CopySet" WHERE "sessionId" = ${id} AND h1 IN (${some})`
      ) {
        await nextTurn();
      }
      await tx.session.deleteMany({ where: { id } });
    });
  },

  async addCopySets(sessionId, copySets) {
    await db.$transaction(async (tx) => {
      for await (const chunk of chunksOf(copySets)) {
        const rows = chunk.map((set) => [set.volumes.H1, set.volumes, set.sizeBytes, set.uids]);
        await tx.$executeRaw`
          INSERT INTO "CopySet" ("sessionId", h1, volumes, "sizeBytes", uids)
          SELECT ${sessionId}, value ->> 0, value ->> 1, CAST(value ->> 2 AS FLOAT), value ->> 3
          FROM ${dialectOf(db).tableOf(rows)}`;
      }
    });
    // A large commit holds the event loop, and so does what the engine does next.
    await nextTurn();
  },

  removeCopySets: (sessionId, h1s) =>
    db.$transaction(async (tx) => {
      for await (const chunk of chunksOf(h1s)) {
        await tx.$executeRaw`
          DELETE FROM "CopySet"
          WHERE "sessionId" = ${sessionId} AND h1 IN ${dialectOf(db).listOf(chunk)}`;
      }
    }),

  async saveProgress(progress) {
    await db.$transaction([
      runtimeStatement(db, progress),
      ...runStatements(db, progress),
      ...pruningStatements(db, progress),
    ]);
  },

  async listRuns(sessionId, { offset: skip, limit: take }) {
    const where = { sessionId };
    const rows = await db.commandRun.findMany({
      where,
      skip,
      take,
      orderBy: { startedAt: "desc" },
    });
    return { rows: rows.map(runIn), total: await db.commandRun.count({ where }) };
  },

  async loadPaths() {
    return (await db.knownPath.findMany()).map(({ sourceLss, targetLss, ports, automatic }) => ({
      source: sourceLss,
      target: targetLss,
      ports: JSON.parse(ports) as PortPair[],
      automatic,
    }));
  },

  async savePaths(paths) {
    const rows = lastOfEach(paths, lssPairKey).map(({ source, target, ports, automatic }) => [
      source,
      target,
      ports,
      automatic,
    ]);
    await db.$executeRaw`
      INSERT INTO "KnownPath" ("sourceLss", "targetLss", ports, automatic)
      SELECT value ->> 0, value ->> 1, value ->> 2, CAST(value ->> 3 AS BOOLEAN)
      FROM ${dialectOf(db).tableOf(rows)} WHERE true
      ON CONFLICT ("sourceLss", "targetLss")
      DO UPDATE SET ports = excluded.ports, automatic = excluded.automatic`;
  },
});
