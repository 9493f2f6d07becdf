import { pageOf } from "@/server/domain/paging";
import { lssPairKey } from "@/server/domain/storage";
import type { EngineStore } from "@/server/store/engine-store";

/** As the database would give it back. */
const stored = (value) => JSON.parse(JSON.stringify(value));

export const emptyDisk = () => ({ sessions: {}, paths: {} });

/** The engine's store over plain data, which a test can keep, copy and restart from. */
export const memoryStore = (disk): EngineStore => ({
  loadSessions: async () =>
    stored(Object.values(disk.sessions)).map((session) => ({
      ...session,
      runs: session.runs.filter((run, at, all) => !run.endedAt || at === all.length - 1),
    })),
  async saveSession(session) {
    const fresh = { runtime: null, copySets: [], runs: [] };
    disk.sessions[session.id] = { ...fresh, ...disk.sessions[session.id], ...stored(session) };
  },
  deleteSession: async (id) => void Reflect.deleteProperty(disk.sessions, id),
  addCopySets: async (id, sets) => void disk.sessions[id].copySets.push(...stored(sets)),
  async removeCopySets(id, h1s) {
    const session = disk.sessions[id];
    session.copySets = session.copySets.filter(({ volumes }) => !h1s.includes(volumes.H1));
  },
  async saveProgress(progress) {
    for (const { sessionId, runtime, runs } of stored(progress)) {
      const session = disk.sessions[sessionId];
      session.runtime = runtime;
      for (const run of runs) {
        const at = session.runs.findIndex(({ id }) => id === run.id);
        session.runs[at < 0 ? session.runs.length : at] = run;
      }
    }
  },
  listRuns: async (id, paging) => pageOf(stored(disk.sessions[id].runs).reverse(), paging),
  loadPaths: async () => stored(Object.values(disk.paths)),
  async savePaths(paths) {
    for (const path of stored(paths)) disk.paths[lssPairKey(path)] = path;
  },
});
