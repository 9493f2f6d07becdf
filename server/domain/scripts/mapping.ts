/** Turns one set-up's systems and names into another's. */
import { ACCESS } from "@/server/domain/connections";
import { familyOf, lssOf, numberOf, parseLssId, parseSystemId } from "@/server/domain/ids";
import { systemOf, volumeId, type ElementId, type VolumeId } from "@/server/domain/ids";
import { scriptMessages } from "@/server/domain/messages/scripts";
import { SESSION_NAME } from "@/server/domain/session-names";
import { byName, goesByName } from "@/server/domain/volume-references";

export interface Replacement {
  from: string;
  to: string;
}

export interface Replacements {
  /** A system for a system, or an LSS for an LSS. */
  systems: Replacement[];
  /** Text in the names of sessions, and of SVC and XIV volumes. */
  names: Replacement[];
}

type Field = keyof Replacements;

const refuse = (field: Field, { from, to }: Replacement, why: string) =>
  scriptMessages.badMapping(from, to, why).at(field);

function parsePlaces(given: Replacement): Replacement {
  const parse = parseLssId(given.from) ? parseLssId : parseSystemId;
  const [from, to] = [parse(given.from), parse(given.to)];
  if (!from || !to) throw refuse("systems", given, "give the IDs of two systems, or of two LSSs");
  if (familyOf(from) === familyOf(to)) return { from, to };
  throw refuse("systems", given, `it needs another ${ACCESS[familyOf(from)].name} system`);
}

function tableOf(field: Field, replacements: Replacement[]) {
  const table = new Map<string, string>();
  for (const one of replacements) {
    if (table.has(one.from)) throw refuse(field, one, "it is mapped twice");
    table.set(one.from, one.to);
  }
  return table;
}

/** It remembers what it was asked, so that a mistyped mapping cannot pass for one that worked. */
export class Mapping {
  readonly #tables: Record<Field, Map<string, string>>;
  readonly #used: Record<Field, Set<string>> = { systems: new Set(), names: new Set() };
  /** What each result was made from. */
  readonly #origins = new Map<string, string>();
  readonly #pattern: RegExp | null;

  constructor({ systems, names }: Replacements) {
    this.#tables = {
      systems: tableOf("systems", systems.map(parsePlaces)),
      names: tableOf("names", names),
    };
    const longestFirst = names.map(({ from }) => from).sort((a, b) => b.length - a.length);
    const literals = longestFirst.map((text) => text.replace(/\W/g, "\\$&"));
    this.#pattern = literals.length > 0 ? new RegExp(literals.join("|"), "g") : null;
  }

  session(from: string): string {
    const to = this.#renamed(from);
    if (!SESSION_NAME.test(to))
      throw refuse("names", { from, to }, "no session can have that name");
    return this.#claim("names", from, to);
  }

  /** As a script gives it: by name where it has one, since another array numbers it otherwise. */
  volume(id: VolumeId, name?: string): string {
    const system = this.#place(systemOf(id));
    if (!goesByName(id)) {
      const lss = this.#place(lssOf(id));
      const moved = lss && volumeId(systemOf(lss), numberOf(lss) + id.slice(-2));
      return this.#claim("systems", id, moved ?? (system ? volumeId(system, numberOf(id)) : id));
    }
    const [there, renamed] = [volumeId(system ?? systemOf(id), "0"), this.#renamed(name ?? "")];
    const field = system ? "systems" : "names";
    if (byName(there, renamed) !== there) return this.#claim(field, id, byName(there, renamed));
    if (!system && renamed === name) return id;
    throw refuse(field, { from: id, to: `"${renamed}"` }, "a script cannot give that volume name");
  }

  /** Whether a volume ends up on another system. */
  moves(id: VolumeId): boolean {
    const { systems } = this.#tables;
    const to = (goesByName(id) ? undefined : systems.get(lssOf(id))) ?? systems.get(systemOf(id));
    return to !== undefined && to !== systemOf(id) && systemOf(to) !== systemOf(id);
  }

  refuseUnused(): void {
    for (const field of ["systems", "names"] as const) {
      const [from, to] =
        [...this.#tables[field]].find(([one]) => !this.#used[field].has(one)) ?? [];
      if (from === undefined || to === undefined) continue;
      throw refuse(field, { from, to }, "none of the exported sessions has it");
    }
  }

  #place(id: ElementId) {
    this.#used.systems.add(id);
    return this.#tables.systems.get(id);
  }

  /** In one pass, so that two names can change places. */
  #renamed(name: string) {
    if (!this.#pattern) return name;
    return name.replace(this.#pattern, (found) => {
      this.#used.names.add(found);
      return this.#tables.names.get(found) ?? found;
    });
  }

  #claim(field: Field, from: string, to: string) {
    const other = this.#origins.get(to) ?? from;
    if (other !== from) throw refuse(field, { from, to }, `${other} would have that place too`);
    this.#origins.set(to, from);
    return to;
  }
}
