import type { Actor } from "@/server/services/context";
import type { Changes } from "@/server/services/events/changes";
import { readOrRecall } from "@/server/services/operations/faults";

export interface FoundLogin {
  actor: Actor;
  expiresAt: number;
}

/**
 * What the database last said of each login, so that whoever is at the console when it is lost can
 * still see the sessions and suspend them. Any change of access makes it all void.
 */
export class KnownLogins {
  readonly #byId = new Map<string, FoundLogin & { accessChanges: number }>();

  constructor(private readonly changes: Changes) {}

  async find(id: string, read: () => Promise<FoundLogin | undefined>): Promise<Actor | undefined> {
    const accessChanges = this.changes.count("access");
    const reading = read().then((found) => {
      if (!found) this.#byId.delete(id);
      else this.#keep(id, { ...found, accessChanges });
      return found;
    });
    return (await readOrRecall(reading, () => this.#recall(id)))?.actor;
  }

  #keep(id: string, login: FoundLogin & { accessChanges: number }) {
    if (!this.#byId.has(id)) {
      for (const other of this.#byId.keys()) if (!this.#recall(other)) this.#byId.delete(other);
    }
    this.#byId.set(id, login);
  }

  #recall(id: string) {
    const known = this.#byId.get(id);
    const isCurrent = known?.accessChanges === this.changes.count("access");
    return isCurrent && Date.now() < known.expiresAt ? known : undefined;
  }
}
