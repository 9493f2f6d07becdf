import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import type { SystemId } from "@/server/domain/ids";
import { samePorts } from "@/server/domain/paths/ports";
import type { Path, Reading } from "@/server/domain/readings";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import { Turns } from "@/server/drivers/waiting";
import type { EngineStore, KnownPath } from "@/server/store/engine-store";
import type { Handover } from "./handover";

/** The ports that paths had, since a freeze removes a path and Start must build it again. */
export class PathBook {
  /** The ports that the administrator wants between two LSSs, if any. */
  pairing: (lssPair: LssPair) => PortPair[] | undefined = () => undefined;
  /** For changes that people make, each of which starts from what the last one left. */
  readonly turns = new Turns();
  #known = new Map<string, KnownPath>();
  readonly #seen = new Map<SystemId, Reading["paths"]>();

  constructor(
    known: KnownPath[],
    private readonly store: EngineStore,
    private readonly log: Logger,
    private readonly handover: Pick<Handover, "isLeading">,
  ) {
    this.load(known);
  }

  load(known: KnownPath[]): void {
    this.#known = new Map(known.map((path) => [lssPairKey(path), path]));
  }

  known(lssPair: LssPair): KnownPath | undefined {
    const path = this.#known.get(lssPairKey(lssPair));
    // One with no ports was removed on purpose.
    return path?.ports.length ? path : undefined;
  }

  /** The paths in a system's latest reading, which outlast its falling silent. */
  lastSeen(system: SystemId): ReadonlyMap<string, Path> {
    return this.#seen.get(system) ?? new Map();
  }

  /** Says whether the system's paths differ from those in its last reading. */
  learnFrom(system: SystemId, { paths }: Reading): boolean {
    const before = this.lastSeen(system);
    this.#seen.set(system, paths);
    const changed = [...paths.values()].filter(
      (path) => path.ports.length > 0 && !samePorts(path.ports, this.known(path)?.ports ?? []),
    );
    if (changed.length > 0) this.remember(changed.map((path) => ({ ...path, automatic: false })));
    return !isDeepStrictEqual(paths, before);
  }

  remember(paths: KnownPath[]): void {
    const plain = paths.map(({ source, target, ports, automatic }) => {
      const bare = ports.map((port) => ({ source: port.source, target: port.target }));
      return { source, target, automatic, ports: bare };
    });
    for (const path of plain) this.#known.set(lssPairKey(path), path);
    if (!this.handover.isLeading) return;
    this.store.savePaths(plain).catch((error: unknown) => {
      this.log.error({ err: error }, "The ports of a path could not be saved.");
    });
  }
}
