/** Proposes copy sets from a range of volumes, or a list of LSSs, for each role. */
import { z } from "zod";
import { parseSystemId, volumeId, type SystemId, type VolumeId } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { ROLES, type Role } from "@/server/domain/roles";
import { goesByName } from "@/server/domain/volume-references";
import { hex } from "@/server/domain/words";
import type { Work } from "@/server/domain/work";
import { excerpt, type Candidate, type Proposal } from "./candidate";

const choice = z
  .object({
    system: z
      .string()
      .max(100)
      .transform(parseSystemId)
      .pipe(z.string("Give a storage system's ID, such as DS8000:BOX:2107.AAA11.")),
    /**
     * On DS: volumes, LSSs and ranges of either, in hexadecimal: "1000-103F, 1100", or "10, 12-13".
     * Elsewhere: names, numbers and patterns: "db_*, mail_1". None means every volume.
     */
    ranges: z.string().trim().max(4_000).default(""),
    /** Only volumes of this pool or I/O group, by ID or by name. */
    container: z.string().trim().max(200).optional(),
  })
  .superRefine(({ system, ranges, container }, context) => {
    const refuse = (field: string, message: string) =>
      context.addIssue({ code: "custom", path: [field], message });
    if (!parseSystemId(system) || goesByName(system)) return;
    if (!ranges) refuse("ranges", "Enter volumes or LSSs.");
    if (container) refuse("container", "Give a DS system's LSSs as ranges.");
  });

export type Choice = z.output<typeof choice>;

export const selection = z.partialRecord(z.enum(ROLES), choice);
export type Selection = z.output<typeof selection>;

export function choiceFor(chosen: Selection, role: Role): Choice {
  const given = chosen[role];
  if (!given) throw copySetMessages.roleNotSelected(role).at(`selection.${role}.ranges`);
  return given;
}

const RANGE = /^(?:0x)?([0-9a-f]{2}|[0-9a-f]{4})(?:-(?:0x)?([0-9a-f]{2}|[0-9a-f]{4}))?$/i;
const VOLUMES_PER_LSS = 256;

/** Every volume number that `ranges` covers, in the order given. */
function expand(role: Role, ranges: string) {
  const field = `selection.${role}.ranges`;
  const numbers = new Set<number>();
  let onlyLsss = true;
  for (const range of ranges.replace(/ ?[-–] ?/g, "-").match(/[^\s,;]+/g) ?? []) {
    const [, first = "", last = first] = RANGE.exec(range) ?? [];
    const [from, to] = [parseInt(first, 16), parseInt(last, 16)];
    if (!first || first.length !== last.length || from > to) {
      throw copySetMessages.badRange(role, excerpt(range)).at(field);
    }
    const width = first.length === 2 ? VOLUMES_PER_LSS : 1;
    onlyLsss &&= width > 1;
    for (let number = from * width; number < (to + 1) * width; number++) {
      if (numbers.has(number)) throw copySetMessages.rangesOverlap(role, hex(number, 4)).at(field);
      numbers.add(number);
    }
  }
  return { numbers, onlyLsss };
}

/** What one role may draw on. */
export interface Pool {
  role: Role;
  system: SystemId;
  ranges: string;
  onlyLsss: boolean;
  /** Whether or not they exist. */
  volumes: VolumeId[];
}

export function* poolsOf(chosen: Selection, roles: readonly Role[]): Work<Pool[]> {
  const pools: Pool[] = [];
  for (const role of roles) {
    const given = choiceFor(chosen, role);
    const { numbers, onlyLsss } = expand(role, given.ranges);
    const volumes: VolumeId[] = [];
    for (const number of numbers) {
      volumes.push(volumeId(given.system, hex(number, 4)));
      yield;
    }
    pools.push({ role, ...given, onlyLsss, volumes });
  }
  return pools;
}

/**
 * If every role is given as LSSs, the n-th LSSs are matched, and within them equal volume numbers,
 * so that a gap shifts nothing. Otherwise, or with `inOrder`, the n-th volumes that exist are.
 */
export function* match(
  pools: Pool[],
  known: ReadonlyMap<VolumeId, unknown>,
  inOrder = false,
): Work<Proposal> {
  const byNumber = !inOrder && pools.every(({ onlyLsss }) => onlyLsss);
  const columns = [];
  for (const { role, system, ranges, volumes } of pools) {
    const existing = volumes.filter((id) => known.has(id));
    if (existing.length === 0) {
      const refusal = copySetMessages.nothingSelected(role, system, excerpt(ranges));
      throw refusal.at(`selection.${role}.ranges`);
    }
    columns.push({ role, volumes: byNumber ? volumes : existing, unused: existing.length });
    yield;
  }

  const candidates: Candidate[] = [];
  for (const [place, h1] of columns[0]?.volumes.entries() ?? []) {
    yield;
    if (!known.has(h1)) continue;
    const candidate: Candidate = { line: candidates.length + 1, volumes: {} };
    for (const column of columns) {
      const id = column.volumes[place];
      if (id === undefined) continue;
      candidate.volumes[column.role] = id;
      if (known.has(id)) column.unused--;
    }
    candidates.push(candidate);
  }
  const notes = columns
    .filter(({ unused }) => unused > 0)
    .map(({ role, unused }) => copySetMessages.leftOver(role, unused));
  return { unit: "row", candidates, notes };
}
