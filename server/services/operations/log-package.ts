/** What support needs, in a tar file. It is put together from views, never from stored rows. */
import { createReadStream, existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { arch, hostname, release, type } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline, type Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { pack } from "tar-stream";
import { version } from "@/package.json";
import { runView } from "@/server/domain/planning/run";
import type { ServiceContext } from "@/server/services/context";
import { listEvents, listEventsInput } from "@/server/services/events/list-events";
import { getSettings } from "@/server/services/settings/settings";
import { writeCompressed } from "@/server/store/private-files";
import { jsonLines } from "./diagnostics";
import { scrubber } from "./scrub";

type Lines = Iterable<string> | AsyncIterable<string>;

const EVENTS = { newest: 10_000, atOnce: 1_000 };
const RUNS_OF_EACH = 20;
const NEWEST_SUSPENSIONS = 5;

export async function writeLogPackage(context: ServiceContext, file: string): Promise<void> {
  const scrub = await scrubber(context);
  const archive = pack();
  async function fill() {
    for await (const [name, lines] of contentsOf(context)) {
      const pieces: Buffer[] = [];
      for await (const line of lines) pieces.push(Buffer.from(scrub(line)));
      await new Promise((done) =>
        archive.entry({ name, mode: 0o600 }, Buffer.concat(pieces), done),
      );
    }
    archive.finalize();
  }
  fill().catch((error: unknown) => archive.destroy(error as Error));
  await writeCompressed(file, archive);
}

async function* contentsOf(context: ServiceContext): AsyncGenerator<[string, Lines]> {
  const { diagnostics, engine, metrics } = context;
  const { arrays, hosts } = engine;
  const about = {
    version,
    node: process.version,
    system: `${type()} ${release()} ${arch()}`,
    hostName: hostname(),
    madeAt: new Date(),
    uptimeSeconds: Math.round(process.uptime()),
    settings: await getSettings(context),
    arrays: arrays.systems.map((id) => ({ id, ...arrays.health(id) })),
    hosts: hosts.all().map(({ address, info, problem }) => ({ address, info, problem })),
  };
  yield ["about.json", [JSON.stringify(about, null, 2)]];
  yield ["metrics.txt", [await metrics.text()]];
  yield ["sessions.jsonl", sessionLines(context)];
  yield ["events.jsonl", eventLines(context)];
  yield ["traffic/recent.jsonl", jsonLines(diagnostics.traffic.recent())];

  const { shelf, logFolder } = diagnostics;
  for (const { name } of (await shelf.list("suspension")).slice(0, NEWEST_SUSPENSIONS)) {
    const text = pipeline(createReadStream(shelf.pathOf(name)), createGunzip(), () => undefined);
    yield [`traffic/${name.replace(/\.gz$/, "")}`, linesIn(text)];
  }
  const logs = existsSync(logFolder) ? await readdir(logFolder) : [];
  for (const name of logs.filter((name) => /\.log(\.\d+)?$/.test(name))) {
    yield [`logs/${name}`, linesIn(createReadStream(join(logFolder, name)))];
  }
}

/** A file may be damaged, or rotated away, and the rest is still worth having. */
async function* linesIn(input: Readable) {
  try {
    for await (const line of createInterface({ input })) yield `${line}\n`;
  } catch (error) {
    yield* jsonLines([{ unreadable: (error as Error).message }]);
  }
}

async function* sessionLines({ engine }: ServiceContext) {
  for (const session of engine.sessions.all()) {
    await nextTurn();
    const { rows } = await engine.store.listRuns(session.id, { offset: 0, limit: RUNS_OF_EACH });
    const { options, runtime } = session;
    yield* jsonLines([{ ...session.view(), options, runtime, runs: rows.map(runView) }]);
  }
}

async function* eventLines(context: ServiceContext) {
  const to = Date.now();
  for (let offset = 0; offset < EVENTS.newest; offset += EVENTS.atOnce) {
    await nextTurn();
    const page = listEventsInput.parse({ offset, limit: EVENTS.atOnce, to });
    const { rows } = await listEvents(context, page);
    yield* jsonLines(rows);
    if (rows.length < EVENTS.atOnce) return;
  }
}
