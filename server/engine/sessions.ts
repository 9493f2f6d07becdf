import type { SystemId, VolumeId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import type { LssPair } from "@/server/domain/storage";
import type { Session } from "./session";

/** Every session, and the ways to find one. */
export class Sessions {
  readonly #byName = new Map<string, Session>();

  all(): Session[] {
    return [...this.#byName.values()];
  }

  named(name: string): Session {
    const session = this.#byName.get(name);
    if (!session) throw sessionMessages.notFound(name);
    return session;
  }

  includes(session: Session): boolean {
    return this.#byName.get(session.name) === session;
  }

  add(session: Session): void {
    if (this.#byName.has(session.name)) throw sessionMessages.exists(session.name).at("name");
    this.#byName.set(session.name, session);
  }

  delete(session: Session): void {
    this.#byName.delete(session.name);
  }

  usingVolume(volume: VolumeId): Session[] {
    return this.all().filter((session) => session.roleOf(volume));
  }

  usingSystem(system: SystemId): Session[] {
    return this.all().filter((session) => session.systems.has(system));
  }

  /** The sessions that mirror between two LSSs, in either direction. */
  usingLssPair(lssPair: LssPair): Session[] {
    const ends = [lssPair.source, lssPair.target];
    return this.all().filter(
      ({ type, members }) =>
        type.keeper === "lockstep" &&
        type.rolePairs
          .filter(({ kind }) => kind === "MM" || kind === "GC")
          .flatMap((link) => members.lssPairs(link))
          .some(({ source, target }) => ends.includes(source) && ends.includes(target)),
    );
  }
}
