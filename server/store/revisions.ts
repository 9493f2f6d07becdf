import type { Database } from "./database";
import { raw } from "./sql";

/** PostgreSQL stamps each row with the transaction that last wrote it. */
const stampOf = (table: string) =>
  `(SELECT concat(count(*), ':', sum(xmin::text::bigint)) FROM "${table}")`;

const stampsOf = (...tables: string[]) => `concat_ws(' ', ${tables.map(stampOf).join(", ")})`;

const QUESTIONS = {
  setUp: stampsOf(
    ...["Connection", "StorageSystem", "Host", "PortPairing", "Setting"],
    ...["TrustedCertificate", "OwnCertificate"],
  ),
  members: `concat(${stampOf("CopySet")}, (SELECT string_agg(id, ' ' ORDER BY id) FROM "Session"))`,
  progress: stampsOf("Session", "CommandRun"),
  events: `(SELECT concat(max(id)) FROM "Event")`,
};

export type Revisions = Record<keyof typeof QUESTIONS, string>;

/** Texts that change when what they stand for does, for a standby that follows PostgreSQL. */
export async function readRevisions(db: Database): Promise<Revisions> {
  const columns = Object.entries(QUESTIONS).map(([name, question]) => `${question} AS "${name}"`);
  const [revisions] = await db.$queryRaw<[Revisions]>`SELECT ${raw(columns.join(", "))}`;
  return revisions;
}
