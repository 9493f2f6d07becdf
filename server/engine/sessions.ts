import { familyOf, lssOf, systemOf } from "@/server/domain/ids";
import type { ElementId, SystemId, VolumeId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { remembered } from "@/server/domain/remembered";
import type { CopySet } from "@/server/domain/roles";
import type { LssPair } from "@/server/domain/storage";
import type { Session } from "./session";

const placeOf = (volume: VolumeId) => (familyOf(volume) === "ds" ? lssOf : systemOf)(volume);

/** Every session, and the ways to find one. */
export class Sessions {
  readonly #byName = new Map<string, Session>();
  /** Those that have, or have had, a volume in each LSS, or on each system that has no LSSs. */
  readonly #byPlace = new Map<ElementId, Set<Session>>();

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
    this.#place(session, session.copySets.values());
  }

  addCopySets(session: Session, copySets: readonly CopySet[]): void {
    session.add(copySets);
    if (this.includes(session)) this.#place(session, copySets);
  }

  delete(session: Session): void {
    this.#byName.delete(session.name);
    for (const sessions of this.#byPlace.values()) sessions.delete(session);
  }

  usingVolume(volume: VolumeId): Session[] {
    return this.#at(placeOf(volume)).filter((session) => session.roleOf(volume));
  }

  usingSystem(system: SystemId): Session[] {
    return this.all().filter((session) => session.uses(system));
  }

  /** Every session that mirrors over one of `lssPairs`, and perhaps some that do not. */
  near(lssPairs: LssPair[]): Session[] {
    return [...new Set(lssPairs.flatMap(({ source }) => this.#at(source)))];
  }

  /** The sessions that mirror between two LSSs, in either direction. */
  usingLssPair(lssPair: LssPair): Session[] {
    const ends = [lssPair.source, lssPair.target];
    return this.near([lssPair]).filter(({ type, members }) =>
      type.rolePairs
        .filter(({ kind }) => kind === "MM" || kind === "GC")
        .flatMap((link) => members.lssPairs(link))
        .some(({ source, target }) => ends.includes(source) && ends.includes(target)),
    );
  }

  #at(place: ElementId) {
    return [...(this.#byPlace.get(place) ?? [])];
  }

  #place(session: Session, copySets: Iterable<CopySet>) {
    for (const { volumes } of copySets) {
      for (const volume of Object.values(volumes)) {
        remembered(this.#byPlace, placeOf(volume), () => new Set()).add(session);
      }
    }
  }
}
