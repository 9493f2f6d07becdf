import { hash, randomBytes, timingSafeEqual } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { collectDefaultMetrics, Gauge, Registry } from "prom-client";
import { version } from "@/package.json";
import { operationsMessages } from "@/server/domain/messages/operations";
import { STATUSES, type SessionView } from "@/server/domain/views";
import type { Services } from "@/server/services/context";
import { dataFiles, freeBytes } from "@/server/store/data-folder";
import { writePrivateFile } from "@/server/store/private-files";
import { storeProblem } from "./store-problem";

type Parts = Pick<Services, "db" | "engine" | "events" | "backups" | "data" | "duty">;
type Labels = Record<string, string>;
/** A null value is one that does not apply, or is not known. */
type Sample = [value: number | boolean | null, labels?: Labels];

interface Facts extends Parts {
  views: SessionView[];
}

interface Definition {
  help: string;
  samples: (facts: Facts) => Sample[] | Promise<Sample[]>;
}

const bySession = (help: string, samplesOf: (view: SessionView) => Sample[]): Definition => ({
  help,
  samples: ({ views }) =>
    views.flatMap((view) =>
      samplesOf(view).map(([value, labels]): Sample => [value, { session: view.name, ...labels }]),
    ),
});

/** Each is named lockstep_KEY. None needs the database, so they go on while it is lost. */
const GAUGES: Record<string, Definition> = {
  build_info: { help: "The version, as a label.", samples: () => [[1, { version }]] },
  server_active: { help: "0 on a standby.", samples: ({ duty }) => [[duty.isActive]] },
  store_up: {
    help: "Whether the database and its disk are working.",
    samples: async (facts) => [[(await storeProblem(facts)) === null]],
  },
  data_free_bytes: {
    help: "Free space in the data folder.",
    samples: async ({ data }) => [[await freeBytes(data).catch(() => null)]],
  },
  last_backup_timestamp_seconds: {
    help: "When the newest backup was made; 0 if there is none.",
    async samples({ backups }) {
      const [newest] = await backups.shelf.list().catch(() => []);
      return [[(newest?.madeAt ?? 0) / 1000]];
    },
  },
  session_info: bySession("A session's type, state and direction, as labels.", (view) => [
    [1, { type: view.type, state: view.state, route: view.route }],
  ]),
  session_status: bySession("1 for the status that a session has.", (view) =>
    STATUSES.map((status) => [view.status === status, { status }]),
  ),
  session_recoverable: bySession("1 only while Recoverable is Yes.", ({ recoverable }) => [
    [recoverable.verdict === "Yes"],
  ]),
  session_exposure_seconds: bySession("The writes that a recovery would lose now.", (view) => [
    [view.exposureSeconds],
  ]),
  session_copy_sets: bySession("A session's copy sets.", (view) => [[view.copySets]]),
  session_error_pairs: bySession("A session's pairs in error.", (view) => [[view.errorCount]]),
  system_up: {
    help: "Whether a storage system answers.",
    samples: ({ engine: { arrays } }) =>
      arrays.systems.map((system) => [arrays.health(system).state === "connected", { system }]),
  },
  host_up: {
    help: "Whether a host's agent answers.",
    samples: ({ engine }) =>
      engine.hosts.all().map(({ address, reading }) => [reading !== null, { host: address }]),
  },
};

const digestOf = (text: string) => hash("sha256", text, "buffer");

/** Made once, since its monitors cannot be stopped. */
let ofProcess: Registry | undefined;

/** Prometheus's view of the server. Its token is a file, so that it works without the database. */
export class Metrics {
  readonly #tokenFile: string;
  readonly #ofProcess: Registry;

  constructor(private readonly parts: Parts) {
    this.#tokenFile = dataFiles(parts.data).metricsToken;
    if (!existsSync(this.#tokenFile)) {
      writePrivateFile(this.#tokenFile, `${randomBytes(32).toString("base64url")}\n`);
    }
    if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    this.#ofProcess = ofProcess;
  }

  /** Read each time, so that a new one applies at once. Empty if the file is. */
  async token(): Promise<string> {
    return (await readFile(this.#tokenFile, "utf8").catch(() => "")).trim();
  }

  async scrape(token: string | undefined) {
    const isRight = timingSafeEqual(digestOf(token ?? ""), digestOf(await this.token()));
    if (!token || !isRight) throw operationsMessages.wrongMetricsToken();
    return { type: this.#ofProcess.contentType, text: await this.text() };
  }

  async text(): Promise<string> {
    const registry = Registry.merge([this.#ofProcess]);
    const views = this.parts.engine.sessions.all().map((session) => session.view());
    for (const [key, { help, samples }] of Object.entries(GAUGES)) {
      const known = (await samples({ ...this.parts, views })).filter(([value]) => value !== null);
      if (known.length === 0) continue;
      const labelNames = Object.keys(known[0]?.[1] ?? {});
      const gauge = new Gauge({ name: `lockstep_${key}`, help, labelNames, registers: [registry] });
      for (const [value, labels = {}] of known) gauge.set(labels, Number(value));
    }
    return registry.metrics();
  }
}
