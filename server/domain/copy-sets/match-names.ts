/** Proposes copy sets of SVC or XIV volumes, chosen by name, pool or I/O group. */
import { ACCESS } from "@/server/domain/connections";
import { familyOf, numberOf } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { naturalOrder } from "@/server/domain/order";
import type { Role } from "@/server/domain/roles";
import type { Work } from "@/server/domain/work";
import { excerpt, type Candidate, type Proposal } from "./candidate";
import { choiceFor, type Choice, type Selection } from "./match";
import type { VolumeFacts } from "./setting";

interface Chosen {
  id: string;
  name: string;
  /** Which pattern took it, and what that pattern's * stood for. */
  key: string;
}

/** What the * of `pattern` stands for in a volume's name, if the pattern fits it. */
function fit(pattern: string, { id, name = "" }: VolumeFacts) {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) {
    return pattern === (/^\d+$/.test(pattern) ? numberOf(id) : name) ? "" : undefined;
  }
  const fits = name.length >= start.length + end.length && name.startsWith(start);
  return fits && name.endsWith(end)
    ? name.slice(start.length, name.length - end.length)
    : undefined;
}

/** In the order of the patterns, and of their names within each. */
function* choose(role: Role, choice: Choice, all: VolumeFacts[]): Work<Chosen[]> {
  const { system, container, ranges } = choice;
  const field = `selection.${role}.ranges`;
  const isThere = ({ systemId, groupId, groupName }: VolumeFacts) =>
    systemId === system &&
    (!container || container === groupName || container.toUpperCase() === groupId);
  const there = all
    .filter(isThere)
    .sort((one, other) => naturalOrder(one.name ?? "", other.name ?? ""));
  const groupName = there[0]?.groupName ?? container;
  const place = container ? `${ACCESS[familyOf(system)].container} ${groupName ?? ""} of ` : "";

  const patterns = ranges.split(/[,;\n]/).flatMap((pattern) => pattern.trim() || []);
  const chosen = new Map<string, Chosen>();
  for (const [at, pattern] of (patterns.length > 0 ? patterns : ["*"]).entries()) {
    if (pattern.split("*").length > 2) {
      throw copySetMessages.badPattern(role, excerpt(pattern)).at(field);
    }
    const fitting = there.flatMap((volume) => {
      const part = fit(pattern, volume);
      return part === undefined
        ? []
        : { id: volume.id, name: volume.name ?? "", key: `${at}:${part}` };
    });
    if (fitting.length === 0) {
      throw copySetMessages.nothingNamed(role, excerpt(pattern), excerpt(place) + system).at(field);
    }
    for (const volume of fitting) if (!chosen.has(volume.id)) chosen.set(volume.id, volume);
    yield;
  }
  return [...chosen.values()];
}

/**
 * Partners are the volumes for which the * stands for the same, or else those of the same name, so
 * that a gap shifts nothing. With `inOrder`, the n-th volumes are matched whatever their names.
 */
export function* matchNames(
  { selection, inOrder = false }: { selection: Selection; inOrder?: boolean },
  roles: readonly Role[],
  volumes: VolumeFacts[],
): Work<Proposal> {
  const columns = [];
  for (const role of roles) {
    const choice = choiceFor(selection, role);
    const chosen = yield* choose(role, choice, volumes);
    const index = (fact: "key" | "name") => new Map(chosen.map((one) => [one[fact], one]));
    // A role that was given no names offers only namesakes: db_* must not pair db_log with log.
    columns.push({
      role,
      chosen,
      byKey: choice.ranges ? index("key") : undefined,
      byName: index("name"),
    });
  }

  const [hosts, ...others] = columns;
  // db_* takes db_1_copy too, which is not meant as an H1 volume if db_*_copy is another role's.
  const taken = new Set(others.flatMap(({ chosen }) => chosen.map(({ id }) => id)));
  const free = hosts?.chosen.filter(({ id }) => !taken.has(id)) ?? [];
  const used = new Set<string>();
  const candidates: Candidate[] = [];
  for (const [place, h1] of (free.length > 0 ? free : (hosts?.chosen ?? [])).entries()) {
    const candidate: Candidate = { line: place + 1, volumes: { H1: h1.id } };
    for (const { role, chosen, byKey, byName } of others) {
      const partner = inOrder ? chosen[place] : (byKey?.get(h1.key) ?? byName.get(h1.name));
      if (partner) used.add((candidate.volumes[role] = partner.id));
    }
    candidates.push(candidate);
    yield;
  }
  const notes = others.flatMap(({ role, chosen }) => {
    const { length } = chosen.filter(({ id }) => !used.has(id));
    return length > 0 ? [copySetMessages.leftOver(role, length)] : [];
  });
  return { unit: "row", candidates, notes };
}
