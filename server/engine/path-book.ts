import type { Logger } from "pino";
import type { Reading } from "@/server/domain/readings";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import type { EngineStore, KnownPath } from "@/server/store/engine-store";

const spelt = (ports: PortPair[]) =>
  ports
    .map(({ source, target }) => `${source}:${target}`)
    .sort()
    .join();

export const samePorts = (one: PortPair[], other: PortPair[]) => spelt(one) === spelt(other);

/** The ports that paths had, since a freeze removes a path and Start must build it again. */
export class PathBook {
  /** The ports that the administrator wants between two LSSs, if any. */
  pairing: (lssPair: LssPair) => PortPair[] | undefined = () => undefined;
  readonly #known: Map<string, KnownPath>;

  constructor(
    known: KnownPath[],
    private readonly store: EngineStore,
    private readonly log: Logger,
  ) {
    this.#known = new Map(known.map((path) => [lssPairKey(path), path]));
  }

  known(lssPair: LssPair): KnownPath | undefined {
    return this.#known.get(lssPairKey(lssPair));
  }

  learnFrom({ paths }: Reading): void {
    const changed = [...paths.values()].filter(
      (path) => path.ports.length > 0 && !samePorts(path.ports, this.known(path)?.ports ?? []),
    );
    if (changed.length > 0) this.remember(changed.map((path) => ({ ...path, automatic: false })));
  }

  remember(paths: KnownPath[]): void {
    const plain = paths.map(({ source, target, ports, automatic }) => {
      const bare = ports.map((port) => ({ source: port.source, target: port.target }));
      return { source, target, automatic, ports: bare };
    });
    for (const path of plain) this.#known.set(lssPairKey(path), path);
    this.store.savePaths(plain).catch((error: unknown) => {
      this.log.error({ err: error }, "The ports of a path could not be saved.");
    });
  }
}
