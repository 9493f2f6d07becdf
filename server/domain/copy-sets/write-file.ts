import { commentLine } from "@/server/domain/csv/comment";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import type { SessionType } from "@/server/domain/session-types/definition";
import type { Work } from "@/server/domain/work";

interface Exported {
  name: string;
  type: Pick<SessionType, "name" | "roles">;
}

const DATE = new Intl.DateTimeFormat("en-US", { dateStyle: "medium" });
const TIME = new Intl.DateTimeFormat("en-US", { timeStyle: "medium" });

/** "Aug 9, 2026 3:30:22 PM", in the server's time zone and with plain spaces. */
const timestamp = (at: number) => `${DATE.format(at)} ${TIME.format(at)}`.replace(/\s/g, " ");

/** The text of a file in TPC-R's layout. */
export function* writeCopySetFile(
  { name, type }: Exported,
  copySets: Iterable<CopySet>,
  at: number,
): Work<string> {
  const comments = [name, type.name, timestamp(at)].map(commentLine);
  const lines = [...comments, "", type.roles.join(",")];
  for (const copySet of copySets) {
    lines.push(type.roles.map((role) => volumeIn(copySet, role)).join(","));
    yield;
  }
  return `${lines.join("\n")}\n`;
}
