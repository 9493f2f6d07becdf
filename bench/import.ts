/** Imports a full DS8000 through the service, beside the least that any import must do. */
import { monitorEventLoopDelay } from "node:perf_hooks";
import { parse } from "csv-parse/sync";
import { rowChoice } from "@/server/domain/copy-sets/report";
import { lssOf, systemId, volumeId, type SystemId } from "@/server/domain/ids";
import type { ServiceContext } from "@/server/services/context";
import { importCopySets } from "@/server/services/copy-sets/files";
import { createSession, deleteSession } from "@/server/services/sessions/settings";
import type { Database } from "@/server/store/database";
import { storeInventory } from "@/server/store/inventory";
import { median, timed, type Benchmark } from "./benchmark";
import { withServer } from "./server";

const COPY_SETS = 65_280;
const ROUNDS = 5;
const SIZE_BYTES = 2 ** 34;
const SESSION = "bench";

const SYSTEMS = [systemId("DS8000", "EAST1"), systemId("DS8000", "WEST1")];
const NUMBERS = Array.from({ length: COPY_SETS }, (_, number) =>
  number.toString(16).toUpperCase().padStart(4, "0"),
);

export const importBenchmark: Benchmark = async () => {
  const rows = NUMBERS.map((number) => SYSTEMS.map((system) => volumeId(system, number)).join(","));
  const file = Buffer.from(["H1,H2", ...rows].join("\n"));

  const bare: number[] = [];
  const full: number[] = [];
  const pauses: number[] = [];
  await withServer(async (context) => {
    for (const system of SYSTEMS) await addSystem(context.db, system);
    for (let round = 0; round < ROUNDS; round++) {
      bare.push(await inNewSession(context, (id) => parseAndInsert(context.db, id, file)));
      full.push(await inNewSession(context, async () => pauses.push(await serve(context, file))));
    }
  });

  const baseline = "A bare CSV parse and one bulk insert";
  const shared = { baseline, unit: "ms", reference: median(bare) };
  return [
    { ...shared, what: "Importing 65,280 copy sets", measured: median(full), limit: 5 },
    { ...shared, what: "Its longest hold on the event loop", measured: median(pauses), limit: 0.5 },
  ];
};

function parseAndInsert(db: Database, sessionId: string, file: Buffer) {
  const rows = parse(file, { from: 2 });
  return db.$executeRaw`
    INSERT INTO CopySet (sessionId, h1, volumes, sizeBytes)
    SELECT ${sessionId}, value ->> 0, json_object('H1', value ->> 0, 'H2', value ->> 1), ${SIZE_BYTES}
    FROM json_each(${JSON.stringify(rows)})`;
}

/** Answers the longest time for which the event loop did not turn. */
async function serve(context: ServiceContext, file: Buffer) {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await importCopySets(context, { session: SESSION, file, ...rowChoice.parse({}) });
  // The monitor learns of a delay only at its next tick.
  await new Promise((resolve) => setTimeout(resolve, 2));
  delay.disable();
  return delay.max / 1e6;
}

/** Times `fill`, and makes sure that it stored every copy set. */
async function inNewSession(context: ServiceContext, fill: (id: string) => Promise<unknown>) {
  await createSession(context, { name: SESSION, type: "mmfofb" });
  const sessionId = context.engine.sessions.named(SESSION).id;
  const { milliseconds } = await timed(() => fill(sessionId));
  const stored = await context.db.copySet.count({ where: { sessionId } });
  if (stored !== COPY_SETS) throw new Error(`Only ${stored} copy sets were stored.`);
  await deleteSession(context, { name: SESSION });
  return milliseconds;
}

/** As discovery leaves it. An import into a Defined session asks nothing of the arrays. */
export async function addSystem(db: Database, id: SystemId, size = COPY_SETS) {
  const connection = { create: { family: "ds", kind: "HMC", endpoints: "[]", secret: "" } };
  await db.storageSystem.create({
    data: { id, connection, deviceType: "DS8000", name: "", nativeId: "", wwnn: "" },
  });
  const volumes = NUMBERS.slice(0, size).map((name) => {
    const volume = volumeId(id, name);
    const facts = {
      format: "FB",
      sizeBytes: SIZE_BYTES,
      spaceEfficient: false,
      uid: null,
      groupName: null,
    } as const;
    return { id: volume, name, groupId: lssOf(volume), ...facts };
  });
  await storeInventory(db, id, volumes);
}
