import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import type { Family, SystemId } from "@/server/domain/ids";
import { driverMessages } from "@/server/domain/messages/drivers";
import { Refusal, type Message } from "@/server/domain/messages/message";
import type { Arrays as ArrayViews, Reading } from "@/server/domain/readings";
import type { ConnectionSettings, Endpoint, SystemHealth } from "@/server/domain/storage";
import type { SystemInfo } from "@/server/domain/storage";
import { ArrayError, type Connection } from "@/server/drivers/contract";
import type { Drivers } from "@/server/drivers/contract";
import { ArrayWatch, type Demand } from "./array-watch";
import type { FullDriver } from "./full-driver";

export interface ArrayHooks {
  demand(system: SystemId): Demand;
  freezesEnded(): Promise<unknown>;
  onReading(system: SystemId, reading: Reading): void;
  onHealth(system: SystemId, message: Message | null): void;
  log: Logger;
}

export interface Attachment {
  settings: ConnectionSettings;
  systems: SystemInfo[];
}

const NEVER_HEARD = {
  state: "silent" as const,
  identityChanged: false,
  lastHeardAt: null,
  endpoints: [],
};

/** The system was known to be silent, so nothing was tried. */
export class SilentArray extends ArrayError {}

/** Words an array's failure for whoever asked. */
export async function asRefusal<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ArrayError ? new Refusal("failed", error.id, error.message) : error;
  }
}

/** The registered storage systems, each under watch. */
export class Arrays {
  readonly #connections = new Map<
    string,
    { connection: Connection; systems: SystemId[]; given: Attachment }
  >();
  readonly #directory = new Map<SystemId, SystemInfo>();
  readonly #watches = new Map<SystemId, ArrayWatch>();
  #serial = 0;

  constructor(
    private readonly drivers: Drivers,
    private readonly hooks: ArrayHooks,
  ) {
    drivers.onAlert(() => this.#watches.forEach((watch) => watch.cue()));
  }

  identify(family: Family, address: Pick<Endpoint, "host" | "port">) {
    return asRefusal(() => this.drivers.identify(family, address));
  }

  /** Signs in once, and says which systems a connection reaches. */
  async probe(settings: ConnectionSettings): Promise<SystemInfo[]> {
    const connection = this.drivers.connect(settings, this.#directory);
    try {
      return await asRefusal(() => connection.discover());
    } finally {
      connection.close();
    }
  }

  /** Replaces a connection of the same ID. Resolves once each system is heard, or is silent. */
  async attach(settings: ConnectionSettings, systems: SystemInfo[]): Promise<void> {
    this.detach(settings.id);
    const connection = this.drivers.connect(settings, this.#directory);
    const ids = systems.map(({ id }) => id);
    this.#connections.set(settings.id, { connection, systems: ids, given: { settings, systems } });
    const watches = systems.map((system) => {
      const watch = new ArrayWatch(system, connection, {
        demand: () => this.hooks.demand(system.id),
        nextSerial: () => this.mark(),
        freezesEnded: () => this.hooks.freezesEnded(),
        onReading: (reading) => this.hooks.onReading(system.id, reading),
        onHealth: (message) => this.hooks.onHealth(system.id, message),
        log: this.hooks.log,
      });
      this.#directory.set(system.id, system);
      this.#watches.set(system.id, watch);
      return watch;
    });
    const heard = this.refresh(ids);
    // A starting engine loads its sessions next, and they name the masters that a poll asks about.
    await Promise.resolve();
    for (const watch of watches) void watch.run();
    await heard;
  }

  /** Leaves alone the connections that are already as wanted, and waits for none. */
  attachOnly(wanted: Attachment[]): void {
    for (const id of [...this.#connections.keys()]) {
      if (!wanted.some(({ settings }) => settings.id === id)) this.detach(id);
    }
    for (const one of wanted) {
      if (isDeepStrictEqual(one, this.#connections.get(one.settings.id)?.given)) continue;
      void this.attach(one.settings, one.systems);
    }
  }

  detach(connectionId: string): void {
    const attached = this.#connections.get(connectionId);
    for (const id of attached?.systems ?? []) {
      this.#watches.get(id)?.stop();
      this.#watches.delete(id);
      this.#directory.delete(id);
    }
    attached?.connection.close();
    this.#connections.delete(connectionId);
  }

  detachAll(): void {
    for (const id of [...this.#connections.keys()]) this.detach(id);
  }

  get systems(): SystemId[] {
    return [...this.#watches.keys()];
  }

  watch(system: SystemId): ArrayWatch | undefined {
    return this.#watches.get(system);
  }

  health(system: SystemId): SystemHealth {
    const problem = driverMessages.notRegistered(system).text;
    return this.watch(system)?.health ?? { ...NEVER_HEARD, problem };
  }

  reading(system: SystemId): Reading | null {
    return this.watch(system)?.reading ?? null;
  }

  /** Fails at once for a system that is known to be silent, rather than after its time-outs. */
  driver(system: SystemId): FullDriver {
    const watch = this.watch(system);
    if (watch && !watch.isSilent) return watch.driver;
    const problem = this.health(system).problem ?? "";
    throw new SilentArray("unreachable", driverMessages.silent(system, problem));
  }

  listVolumes(system: SystemId) {
    return asRefusal(() => this.driver(system).listVolumes());
  }

  async refresh(systems: Iterable<SystemId>): Promise<void> {
    await Promise.all([...systems].map(async (system) => this.watch(system)?.refresh()));
  }

  /** A point in time: readings that begin after it are fresh to whoever took it. */
  mark(): number {
    return ++this.#serial;
  }

  since(mark: number): ArrayViews {
    return (system) => {
      const { reading = null, serial = 0, lastHeardAt = null } = this.watch(system) ?? {};
      return { reading, fresh: serial > mark, lastHeardAt };
    };
  }
}
