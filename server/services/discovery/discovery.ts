import { createHash } from "node:crypto";
import { findOnDs } from "@/server/domain/discovery/ds";
import type { Estate, Found } from "@/server/domain/discovery/found";
import { findKept } from "@/server/domain/discovery/kept";
import type { Work } from "@/server/domain/work";
import { Queue } from "@/server/drivers/waiting";
import type { Engine } from "@/server/engine/engine";
import { inSlices } from "@/server/services/in-slices";
import { Memo } from "@/server/services/memo";
import type { Readiness } from "@/server/services/readiness/readiness";

export type Listed = Found & { id: string };

const ID_LENGTH = 10;

/** An ID stands for exactly these pairs, so that what is taken over is what was shown. */
function* identified(estate: Estate): Work<Listed[]> {
  const listed: Listed[] = [];
  for (const found of [...(yield* findOnDs(estate)), ...(yield* findKept(estate))]) {
    const hash = createHash("sha256").update(found.kind);
    for (const volumes of found.copySets) {
      hash.update(JSON.stringify(volumes));
      yield;
    }
    listed.push({ ...found, id: hash.digest("hex").slice(0, ID_LENGTH) });
  }
  return listed;
}

/** Finds replication in the readings that polls take anyway, and only when somebody asks. */
export class Discovery {
  /** One takeover at a time, so that two cannot choose the same pairs. */
  readonly turns = new Queue();
  readonly #found = new Memo<Engine, Listed[]>();

  constructor(
    private readonly engine: Engine,
    private readonly readiness: Readiness,
  ) {}

  async look({ fresh }: { fresh: boolean }) {
    const { arrays } = this.engine;
    if (fresh) await arrays.refresh(arrays.systems);
    const { volumes } = await this.readiness.holdings();
    const readings = new Map(
      arrays.systems.flatMap((system) => {
        const reading = arrays.reading(system);
        return reading ? [[system, reading] as const] : [];
      }),
    );
    const estate: Estate = { readings, isHeld: (volume) => volumes.has(volume) };
    const found = await this.#found.get(this.engine, [volumes, ...readings.values()], () =>
      inSlices(identified(estate)),
    );
    return { estate, found, silent: arrays.systems.filter((system) => !readings.has(system)) };
  }
}
