import type { ContainerId, DeviceType, SystemId, VolumeId } from "@/server/domain/ids";
import type { Page, Paging } from "@/server/domain/paging";
import { wordsOf } from "@/server/domain/search";
import type { VolumeFormat, VolumeInfo } from "@/server/domain/storage";
import { goesByName } from "@/server/domain/volume-references";
import type { Database } from "./database";
import { dialectOf, type Dialect } from "./dialects";
import { countIn, given, raw, sql, where } from "./sql";

export interface StoredVolume extends VolumeInfo {
  systemId: SystemId;
  protected: boolean;
}

const SORT_COLUMNS = {
  id: "id",
  name: "name",
  format: "format",
  size: "sizeBytes",
  protected: "protected",
};
export const VOLUME_SORTS = Object.keys(SORT_COLUMNS) as (keyof typeof SORT_COLUMNS)[];

export interface VolumeQuery extends Paging {
  sort?: keyof typeof SORT_COLUMNS;
  descending?: boolean;
  ids?: VolumeId[];
  system?: SystemId;
  container?: ContainerId;
  deviceTypes?: DeviceType[];
  format?: VolumeFormat;
  protected?: boolean;
  inSession?: boolean;
  search?: string;
}

/** A volume that has only taken over the ID of a session's is not among them. */
const volumesInSessions = ({ entriesOf, json }: Dialect) => sql`
  SELECT role.value FROM "CopySet", ${entriesOf("volumes")} AS role
  WHERE uids IS NULL OR (${json("uids")} ->> role.key)
    IS NOT DISTINCT FROM (SELECT uid FROM "Volume" WHERE "Volume".id = role.value)`;

export async function findVolumes(db: Database, query: VolumeQuery): Promise<Page<StoredVolume>> {
  const dialect = dialectOf(db);
  const { listOf, anyContains } = dialect;
  const filter = where([
    ...given(query.ids, (ids) => sql`id IN ${listOf(ids)}`),
    ...given(query.system, (system) => sql`"systemId" = ${system}`),
    ...given(query.container, (container) => sql`"groupId" = ${container}`),
    ...given(
      query.deviceTypes,
      (types) =>
        sql`"systemId" IN (SELECT id FROM "StorageSystem" WHERE "deviceType" IN ${listOf(types)})`,
    ),
    ...given(query.format, (format) => sql`format = ${format}`),
    ...given(query.protected, (flag) => sql`protected = ${flag}`),
    // PostgreSQL would answer NOT IN by scanning a long list once for each volume.
    ...given(query.inSession, (used) =>
      used
        ? sql`id IN (${volumesInSessions(dialect)})`
        : sql`id IN (SELECT id FROM "Volume" EXCEPT ${volumesInSessions(dialect)})`,
    ),
    ...given(query.search, (text) => anyContains(["id", "name"], text)),
  ]);
  const order = orderOf(query, dialect);
  const rows = await db.$queryRaw<StoredVolume[]>`
    SELECT * FROM "Volume" ${filter} ORDER BY ${order} LIMIT ${query.limit} OFFSET ${query.offset}`;
  return {
    rows,
    total: countIn(await db.$queryRaw`SELECT count(*) AS total FROM "Volume" ${filter}`),
  };
}

/**
 * The first few that have every word in their ID or name, led by those whose name or number is the
 * last word. Nothing is counted, so the table is read once.
 */
export function searchVolumes(db: Database, text: string, limit: number): Promise<StoredVolume[]> {
  const { anyContains, endsWith, equals } = dialectOf(db);
  const words = wordsOf(text);
  const last = words.at(-1) ?? "";
  return db.$queryRaw`
    SELECT * FROM "Volume" ${where(words.map((word) => anyContains(["id", "name"], word)))}
    ORDER BY (${equals("name", last)} OR ${endsWith("id", `:${last}`)}) DESC, id LIMIT ${limit}`;
}

type Scan = Pick<VolumeQuery, "system" | "deviceTypes" | "protected" | "limit"> & {
  after?: string;
};

/** In order of ID, from where the last batch ended. Unlike an offset, that costs the same throughout. */
export function volumesAfter(db: Database, scan: Scan): Promise<StoredVolume[]> {
  const { system, after = "" } = scan;
  const dialect = dialectOf(db);
  const isByNumber = system !== undefined && goesByName(system);
  // Kept off the system's index, by which each batch would sort all of a system's volumes.
  const systemId = raw(isByNumber ? `"systemId"` : `("systemId" || '')`);
  const filter = where([
    isByNumber ? sql`(length(id), id) > (${after.length}, ${after})` : sql`id > ${after}`,
    ...given(system, (id) => sql`${systemId} = ${id}`),
    ...given(
      scan.deviceTypes,
      (types) =>
        sql`${systemId} IN (SELECT id FROM "StorageSystem" WHERE "deviceType" IN ${dialect.listOf(types)})`,
    ),
    ...given(scan.protected, (flag) => sql`protected = ${flag}`),
  ]);
  const order = raw(isByNumber ? "length(id), id" : "id");
  return db.$queryRaw`SELECT * FROM "Volume" ${filter} ORDER BY ${order} LIMIT ${scan.limit}`;
}

function orderOf({ sort = "id", descending, system }: VolumeQuery, { caseless }: Dialect) {
  const direction = descending ? "DESC" : "ASC";
  // 9 before 10. It costs a sort, which the few volumes of one SVC or XIV can afford.
  const byNumber = sort === "id" && system && goesByName(system) ? `length(id) ${direction}, ` : "";
  const column = raw(`"${SORT_COLUMNS[sort]}"`);
  return sql`${raw(byNumber)}${sort === "name" ? caseless(column) : column} ${raw(direction)}, id`;
}

export const setProtected = (db: Database, ids: VolumeId[], flag: boolean) =>
  db.$executeRaw`UPDATE "Volume" SET protected = ${flag} WHERE id IN ${dialectOf(db).listOf(ids)}`;
