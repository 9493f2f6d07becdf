import type { Logger } from "pino";
import { DAY } from "@/server/domain/durations";
import type { SystemId, VolumeId } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { storageMessages } from "@/server/domain/messages/storage";
import type { VolumeInfo } from "@/server/domain/storage";
import { goesByName } from "@/server/domain/volume-references";
import { Turns } from "@/server/drivers/waiting";
import type { ArrayWatch } from "@/server/engine/array-watch";
import type { Engine } from "@/server/engine/engine";
import type { Changes } from "@/server/services/events/changes";
import type { EventLog } from "@/server/services/events/event-log";
import type { Database } from "@/server/store/database";
import { STORED_FACTS, storeInventory } from "@/server/store/inventory";
import { sessionsHolding } from "./held-volumes";

const FOLLOW_MS = 500;
const RELIST_MS = DAY;

interface Parts {
  db: Database;
  engine: Engine;
  events: EventLog;
  changes: Changes;
  log: Logger;
}

type Volumes = ReadonlyMap<VolumeId, VolumeInfo>;

const areSame = (one: Volumes, other: Volumes) =>
  one.size === other.size &&
  [...one.values()].every((volume) => {
    const twin = other.get(volume.id);
    return twin && STORED_FACTS.every((fact) => twin[fact] === volume[fact]);
  });

/**
 * Stores each system's volumes: when asked to, and whenever a poll that lists them shows a change.
 * A DS poll lists none, so those systems are asked once a day.
 */
export class InventoryKeeper {
  readonly #turns = new Turns();
  /** What the database holds, and the poll that a later one must follow to count. */
  readonly #stored = new WeakMap<ArrayWatch, { volumes: Volumes; serial: number }>();
  #relistedAt = Date.now();
  #relisting: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<unknown> | undefined;

  constructor(private readonly parts: Parts) {}

  start(): void {
    this.#timer = setInterval(() => {
      const following = () => this.parts.engine.arrays.systems.map((id) => this.#follow(id));
      this.#round ??= Promise.all(following()).finally(() => (this.#round = undefined));
      if (Date.now() - this.#relistedAt < RELIST_MS) return;
      [this.#relistedAt, this.#relisting] = [Date.now(), this.relist()];
    }, FOLLOW_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all([this.#round, this.#relisting]);
  }

  discover(system: SystemId): Promise<Message[]> {
    const { arrays } = this.parts.engine;
    return this.#turns.run([system], async () => {
      const [watch, serial] = [arrays.watch(system), arrays.mark()];
      const volumes = await arrays.listVolumes(system);
      const { counts, warnings } = await this.#store(system, volumes);
      if (watch && goesByName(system)) {
        this.#stored.set(watch, { serial, volumes: new Map(volumes.map((v) => [v.id, v])) });
      }
      return [storageMessages.discovered(system, counts), ...warnings];
    });
  }

  /** Before a change that depends on which volume has a name or an ID now. */
  async catchUp(systems: Iterable<SystemId>): Promise<void> {
    const polled = [...systems].filter(goesByName);
    await this.parts.engine.arrays.refresh(polled);
    await Promise.all(polled.map((system) => this.#follow(system)));
  }

  /** A listing would hold up commands, so none is made while one runs or a partner is silent. */
  async relist(): Promise<void> {
    const { engine, events, changes, log } = this.parts;
    for (const system of engine.arrays.systems.filter((id) => !goesByName(id))) {
      const views = engine.sessions.usingSystem(system).map((session) => session.view());
      const isCalm = views.every(({ busyWith, status }) => !busyWith && status !== "Unknown");
      if (views.length === 0 || !isCalm) continue;
      try {
        const [, ...warnings] = await this.discover(system);
        for (const message of warnings) await events.record({ message });
        changes.publish("storage");
      } catch (error) {
        log.warn({ err: error }, `The volumes of ${system} were not listed.`);
      }
    }
  }

  async #follow(system: SystemId) {
    const { engine, events, changes, log } = this.parts;
    if (!engine.arrays.reading(system)?.volumes) return;
    const work = async () => {
      const watch = engine.arrays.watch(system);
      const volumes = watch?.reading?.volumes;
      if (!volumes) return;
      const [stored, { serial }] = [this.#stored.get(watch), watch];
      if (stored && stored.serial >= serial) return;
      if (!stored || !areSame(stored.volumes, volumes)) {
        const { warnings } = await this.#store(system, [...volumes.values()]);
        for (const message of warnings) await events.record({ message });
        changes.publish("storage");
        changes.publish("sessions");
      }
      this.#stored.set(watch, { serial, volumes });
    };
    await this.#turns.run([system], work).catch((error: unknown) => {
      // A system that was removed meanwhile has nowhere to put its volumes.
      if (engine.arrays.watch(system)) log.error({ err: error }, "Volumes were not stored.");
    });
  }

  async #store(system: SystemId, volumes: VolumeInfo[]) {
    const { db, engine } = this.parts;
    const { gone, ...counts } = await storeInventory(db, system, volumes);
    const missed = gone.filter((volume) => sessionsHolding(engine, volume).length > 0);
    const sessions = missed.flatMap((volume) => sessionsHolding(engine, volume));
    const names = [...new Set(sessions.map(({ name }) => name))];
    const ids = missed.map(({ id }) => id);
    return {
      counts: { ...counts, removed: gone.length },
      warnings: missed.length > 0 ? [storageMessages.volumesInUseGone(ids, names)] : [],
    };
  }
}
