import { familyOf, type SystemId, type VolumeId } from "@/server/domain/ids";
import { rowMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import { siteOf, type CopySet, type Role } from "@/server/domain/roles";
import { bracketedName, goesByName, nameKey, parseVolume } from "@/server/domain/volume-references";
import { systemOfReference, withName } from "@/server/domain/volume-references";
import type { VolumeReference } from "@/server/domain/volume-references";
import type { Work } from "@/server/domain/work";
import { excerpt, type Candidate, type Proposal } from "./candidate";
import type { JudgedRow } from "./report";
import { RULES, WARNINGS, type Member, type Members } from "./rules";
import { indexByName, type Setting, type VolumeFacts } from "./setting";

export interface Judgement {
  /** One for each candidate, in their order. */
  rows: JudgedRow[];
  /** The copy sets to add. */
  accepted: CopySet[];
}

const rules = Object.values(RULES);
const warnings = Object.values(WARNINGS);

interface Named {
  references: VolumeReference[];
  /** Their systems, if volumes go by name there. */
  systems: Set<SystemId>;
}

/** The volumes that `judge` will ask its setting about. */
export function* volumesNamed({ candidates }: Proposal): Work<Named> {
  const references: VolumeReference[] = [];
  const systems = new Set<SystemId>();
  for (const { volumes } of candidates) {
    for (const text of Object.values(volumes)) {
      const reference = parseVolume(text);
      if (!reference) continue;
      references.push(reference);
      if (typeof reference !== "string" || goesByName(reference)) {
        systems.add(systemOfReference(reference));
      }
    }
    yield;
  }
  return { references, systems };
}

/** Gives each candidate its own verdict. Of two that want one volume, the first valid one wins. */
export function* judge({ unit, candidates }: Proposal, setting: Setting): Work<Judgement> {
  const judging = new Judge(setting, unit);
  const rows: JudgedRow[] = [];
  for (const candidate of candidates) {
    rows.push(judging.hear(candidate));
    yield;
  }
  return { rows, accepted: judging.accepted };
}

/** What stands in one role: a volume ID, or else an excerpt of what was given in its place. */
interface Entry {
  role: Role;
  id: VolumeId;
  reference: VolumeReference | undefined;
  facts: VolumeFacts | undefined;
  givenName: string | undefined;
}

class Judge {
  readonly accepted: CopySet[] = [];
  /** The accepted row that each volume went to. */
  readonly #claims = new Map<VolumeId, Candidate>();

  /** Its shape grows with each row that is accepted. */
  private readonly setting: Setting;
  #byName: Map<string, VolumeFacts> | undefined;

  constructor(
    setting: Setting,
    private readonly unit: Proposal["unit"],
  ) {
    this.setting = { ...setting, shape: { ...setting.shape, homes: { ...setting.shape.homes } } };
  }

  hear({ line, volumes: given, stray }: Candidate): JudgedRow {
    const volumes: Candidate["volumes"] = {};
    const entries = this.setting.type.roles.map((role): Entry => {
      const text = given[role]?.trim() ?? "";
      const reference = parseVolume(text);
      const facts = reference === undefined ? undefined : this.#find(reference);
      const isId = typeof reference === "string";
      // The inventory's own string, since a slice of the file would keep the whole file in memory.
      const id = facts?.id ?? (isId ? reference : excerpt(text));
      if (id) volumes[role] = id;
      const givenName = isId && facts?.name ? bracketedName(text) : undefined;
      return { role, id, reference, facts, givenName: givenName && excerpt(givenName) };
    });
    const row = (verdict: JudgedRow["verdict"], ...messages: Message[]) => {
      return { line, volumes, verdict, messages };
    };

    const malformed = malformation(entries, stray);
    if (malformed) return row("refused", malformed);
    const reused = this.#reuse(entries);
    if (reused) return row("refused", reused);
    const repeated = this.#repetition(entries);
    if (repeated) return row("present", repeated);
    const members = this.#conflict(entries) ?? this.#lookUp(entries);
    if ("text" in members) return row("refused", members);
    const broken = this.#brokenRule(members);
    if (broken) return row("refused", broken);

    const cautions = this.#cautions(members);
    const accepted = row(cautions.length > 0 ? "warning" : "valid", ...cautions);
    this.#accept(members, volumes);
    for (const { id } of entries) this.#claims.set(id, accepted);
    return accepted;
  }

  #find(reference: VolumeReference) {
    const { volumes } = this.setting;
    if (typeof reference === "string") return volumes.get(reference);
    return (this.#byName ??= indexByName(volumes.values())).get(nameKey(reference));
  }

  #accept(members: Members, volumes: Candidate["volumes"]) {
    const [{ volume: h1, family }] = members;
    const copySet: CopySet = { volumes: { ...volumes, H1: h1.id }, sizeBytes: h1.sizeBytes };
    const { shape } = this.setting;
    for (const { role, volume } of family === "ds" ? [] : members) {
      if (volume.uid) (copySet.uids ??= {})[role] = volume.uid;
      if (!shape.homes[siteOf(role)]?.groupId) shape.homes[siteOf(role)] = volume;
    }
    shape.family = family;
    shape.copySets++;
    this.accepted.push(copySet);
  }

  #reuse(entries: Entry[]) {
    for (const { role, id, facts } of entries) {
      if (!facts?.uid || !this.setting.roleOf(id) || this.setting.holds(facts)) continue;
      return rowMessages.idReused(role, withName(id, facts.name));
    }
    return undefined;
  }

  /** The very same copy set does no harm, whatever has happened to its volumes since. */
  #repetition(entries: Entry[]) {
    const h1 = entries[0]?.id ?? "";
    const isSame = ({ volumes }: Pick<Candidate, "volumes">) =>
      entries.every(({ role, id }) => volumes[role] === id);
    const stored = this.setting.copySets.get(h1);
    if (stored && isSame(stored)) return rowMessages.present();
    const earlier = this.#claims.get(h1);
    return earlier && isSame(earlier) ? rowMessages.repeated(this.#place(earlier)) : undefined;
  }

  #conflict(entries: Entry[]) {
    for (const { role, id, facts } of entries) {
      const its = this.setting.roleOf(id);
      if (its) return rowMessages.usedInSession(role, withName(id, facts?.name), its);
      const earlier = this.#claims.get(id);
      if (earlier)
        return rowMessages.usedEarlier(role, withName(id, facts?.name), this.#place(earlier));
    }
    return undefined;
  }

  #lookUp(entries: Entry[]): Members | Message {
    const members: Member[] = [];
    for (const { role, id, reference = id, facts: volume, givenName } of entries) {
      if (!volume) return this.#unknown(role, id, reference);
      members.push({ role, volume, family: familyOf(id), givenName });
    }
    const [h1, ...others] = members;
    return h1 ? [h1, ...others] : rowMessages.roleEmpty(["H1"]);
  }

  #unknown(role: Role, given: string, reference: VolumeReference) {
    const system = systemOfReference(reference);
    if (!this.setting.systems.has(system)) return rowMessages.unknownSystem(role, given, system);
    if (typeof reference === "string") return rowMessages.unknownVolume(role, given);
    return rowMessages.unknownName(role, excerpt(reference.name), system);
  }

  #brokenRule(members: Members) {
    for (const rule of rules) {
      for (const member of members) {
        const message = rule(member, members, this.setting);
        if (message) return message;
      }
    }
    return undefined;
  }

  #cautions(members: Members) {
    const cautions: Message[] = [];
    for (const rule of warnings) {
      for (const member of members) {
        const message = rule(member, members, this.setting);
        if (message) cautions.push(message);
      }
    }
    return cautions;
  }

  #place({ line }: Candidate) {
    return `${this.unit} ${line}`;
  }
}

function malformation(entries: Entry[], stray: string | undefined) {
  const garbled = entries.find(({ id, reference }) => id !== "" && !reference);
  if (garbled) return rowMessages.notAnId(garbled.role, garbled.id);
  const empty = entries.filter(({ id }) => id === "");
  if (empty.length > 0) return rowMessages.roleEmpty(empty.map(({ role }) => role));
  if (stray) return rowMessages.strayVolume(stray);
  for (const entry of entries) {
    const first = entries.find(({ id }) => id === entry.id);
    if (first && first !== entry) return rowMessages.twoRoles(entry.id, first.role, entry.role);
  }
  return undefined;
}
