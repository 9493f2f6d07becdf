import { isDeepStrictEqual } from "node:util";
import type { HostInfo, HostSettings } from "@/server/domain/hosts";
import type { HostDrivers } from "@/server/drivers/host-contract";
import { asRefusal } from "./arrays";
import { HostWatch, type HostHooks } from "./host-watch";

/** The registered hosts, each under watch. */
export class Hosts {
  readonly #watches = new Map<string, HostWatch>();
  readonly #given = new WeakMap<HostWatch, HostSettings>();

  constructor(
    private readonly drivers: HostDrivers,
    private readonly hooks: HostHooks,
  ) {}

  /** Signs in once, and says what answers. */
  async probe(settings: HostSettings): Promise<HostInfo> {
    const driver = this.drivers.connect(settings, () => undefined);
    try {
      return await asRefusal(() => driver.hello());
    } finally {
      driver.close();
    }
  }

  /** Replaces a host of the same ID. Resolves once it is heard, or is silent. */
  attach(settings: HostSettings): Promise<void> {
    const before = this.#watches.get(settings.id);
    before?.stop();
    const watch = new HostWatch(settings, this.drivers, this.hooks);
    // It keeps its name, should it not answer.
    if (before?.address === watch.address) watch.info = before.info;
    this.#watches.set(settings.id, watch);
    this.#given.set(watch, settings);
    void watch.run();
    return watch.refresh();
  }

  /** Leaves alone the hosts that are already as wanted, and waits for none. */
  attachOnly(wanted: HostSettings[]): void {
    for (const { id } of this.all()) if (!wanted.some((one) => one.id === id)) this.detach(id);
    for (const settings of wanted) {
      const watch = this.#watches.get(settings.id);
      if (!watch || !isDeepStrictEqual(settings, this.#given.get(watch)))
        void this.attach(settings);
    }
  }

  detach(id: string): void {
    this.#watches.get(id)?.stop();
    this.#watches.delete(id);
    this.hooks.onReading();
  }

  stop(): void {
    for (const watch of this.#watches.values()) watch.stop();
  }

  all(): HostWatch[] {
    return [...this.#watches.values()];
  }

  /** Those of `ids` that are registered. */
  among(ids: readonly string[]): HostWatch[] {
    return ids.flatMap((id) => this.#watches.get(id) ?? []);
  }
}
