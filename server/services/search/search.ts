/** A few of each kind of thing that matches a text, for the command palette. */
import { z } from "zod";
import { searchText } from "@/server/domain/paging";
import { bestMatches } from "@/server/domain/search";
import type { Services } from "@/server/services/context";
import { readOrRecall } from "@/server/services/operations/faults";
import { sessionsHolding } from "@/server/services/storage/held-volumes";
import { searchVolumes } from "@/server/store/volume-queries";

export const searchInput = z.object({ text: searchText.unwrap().min(1, "Enter what to find.") });

const MOST = 6;

const firstFew = <Row>(rows: Row[]) => ({ rows: rows.slice(0, MOST), hasMore: rows.length > MOST });

function searchSessions({ engine }: Services, text: string) {
  const { rows, hasMore } = firstFew(
    bestMatches(engine.sessions.all(), text, ({ name, config }) => [name, config.description]),
  );
  const views = rows.map((session) => session.view());
  return { rows: views.map(({ name, state, status }) => ({ name, state, status })), hasMore };
}

async function searchStore({ db, engine }: Services, text: string) {
  const runbooks = await db.runbook.findMany({
    select: { name: true, description: true },
    orderBy: { key: "asc" },
  });
  const systems = await db.storageSystem.findMany({
    select: { id: true, name: true, location: true },
    orderBy: { id: "asc" },
  });
  const volumes = (await searchVolumes(db, text, MOST + 1)).map((volume) => ({
    id: volume.id,
    name: volume.name,
    sessions: sessionsHolding(engine, volume).map(({ name }) => name),
  }));
  return {
    runbooks: firstFew(bestMatches(runbooks, text, (one) => [one.name, one.description])),
    systems: firstFew(bestMatches(systems, text, (one) => [one.name, one.id, one.location ?? ""])),
    volumes: firstFew(volumes),
  };
}

type Stored = Awaited<ReturnType<typeof searchStore>>;

export async function search(services: Services, { text }: z.output<typeof searchInput>) {
  const { stored } = await readOrRecall<{ stored: Stored | null }>(
    searchStore(services, text).then((stored) => ({ stored })),
    () => ({ stored: null }),
  );
  return {
    sessions: searchSessions(services, text),
    /** Null while the database is lost, which sessions outlast. */
    stored,
  };
}
