import { parseVolumeId, systemOf, type VolumeId } from "@/server/domain/ids";
import { rowMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import type { CopySet, Role } from "@/server/domain/roles";
import type { Work } from "@/server/domain/work";
import { excerpt, type Candidate, type Proposal } from "./candidate";
import type { JudgedRow } from "./report";
import {
  RULES,
  WARNINGS,
  type Member,
  type Members,
  type Setting,
  type VolumeFacts,
} from "./rules";

export interface Judgement {
  /** One for each candidate, in their order. */
  rows: JudgedRow[];
  /** The copy sets to add. */
  accepted: CopySet[];
}

const rules = Object.values(RULES);
const warnings = Object.values(WARNINGS);

/** The volumes that `judge` will ask its setting about. */
export function* volumesNamed({ candidates }: Proposal): Work<VolumeId[]> {
  const ids: VolumeId[] = [];
  for (const { volumes } of candidates) {
    for (const text of Object.values(volumes)) {
      const id = parseVolumeId(text);
      if (id) ids.push(id);
    }
    yield;
  }
  return ids;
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
  isId: boolean;
  facts: VolumeFacts | undefined;
}

class Judge {
  readonly accepted: CopySet[] = [];
  /** The accepted row that each volume went to. */
  readonly #claims = new Map<VolumeId, Candidate>();

  constructor(
    private readonly setting: Setting,
    private readonly unit: Proposal["unit"],
  ) {}

  hear({ line, volumes: given, stray }: Candidate): JudgedRow {
    const volumes: Candidate["volumes"] = {};
    const entries = this.setting.type.roles.map((role): Entry => {
      const text = given[role]?.trim() ?? "";
      const parsed = parseVolumeId(text);
      const facts = parsed === undefined ? undefined : this.setting.volumes.get(parsed);
      // The inventory's own string, since a slice of the file would keep the whole file in memory.
      const id = facts?.id ?? parsed ?? excerpt(text);
      if (id) volumes[role] = id;
      return { role, id, isId: parsed !== undefined, facts };
    });
    const row = (verdict: JudgedRow["verdict"], ...messages: Message[]) => {
      return { line, volumes, verdict, messages };
    };

    const malformed = malformation(entries, stray);
    if (malformed) return row("refused", malformed);
    const repeated = this.#repetition(entries);
    if (repeated) return row("present", repeated);
    const members = this.#conflict(entries) ?? this.#lookUp(entries);
    if ("text" in members) return row("refused", members);
    const broken = this.#brokenRule(members);
    if (broken) return row("refused", broken);

    const [{ volume: h1 }] = members;
    const cautions = this.#cautions(members);
    const accepted = row(cautions.length > 0 ? "warning" : "valid", ...cautions);
    this.accepted.push({ volumes: { ...volumes, H1: h1.id }, sizeBytes: h1.sizeBytes });
    for (const { id } of entries) this.#claims.set(id, accepted);
    return accepted;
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
    for (const { role, id } of entries) {
      const its = this.setting.roleOf(id);
      if (its) return rowMessages.usedInSession(role, id, its);
      const earlier = this.#claims.get(id);
      if (earlier) return rowMessages.usedEarlier(role, id, this.#place(earlier));
    }
    return undefined;
  }

  #lookUp(entries: Entry[]): Members | Message {
    const members: Member[] = [];
    for (const { role, id, facts: volume } of entries) {
      if (volume) members.push({ role, volume });
      else if (this.setting.systems.has(systemOf(id))) return rowMessages.unknownVolume(role, id);
      else return rowMessages.unknownSystem(role, id, systemOf(id));
    }
    const [h1, ...others] = members;
    return h1 ? [h1, ...others] : rowMessages.roleEmpty(["H1"]);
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

function malformation(entries: Entry[], stray: VolumeId | undefined) {
  const garbled = entries.find(({ id, isId }) => id !== "" && !isId);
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
