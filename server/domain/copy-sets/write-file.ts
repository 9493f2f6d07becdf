import { commentLine } from "@/server/domain/csv/comment";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import type { SessionType } from "@/server/domain/session-types/definition";
import { byName, type VolumeNames } from "@/server/domain/volume-references";
import type { Work } from "@/server/domain/work";

interface Exported {
  name: string;
  type: Pick<SessionType, "name" | "roles">;
}

const DATE = new Intl.DateTimeFormat("en-US", { dateStyle: "medium" });
const TIME = new Intl.DateTimeFormat("en-US", { timeStyle: "medium" });

/** "Aug 9, 2026 3:30:22 PM", in the server's time zone and with plain spaces. */
const timestamp = (at: number) => `${DATE.format(at)} ${TIME.format(at)}`.replace(/\s/g, " ");

/** The text of a file in TPC-R's layout, which gives a volume by name where it has one in `names`. */
export function* writeCopySetFile(
  { name, type }: Exported,
  copySets: Iterable<CopySet>,
  at: number,
  names: VolumeNames = {},
): Work<string> {
  const comments = [name, type.name, timestamp(at)].map(commentLine);
  const lines = [...comments, "", type.roles.join(",")];
  for (const copySet of copySets) {
    const ids = type.roles.map((role) => volumeIn(copySet, role));
    lines.push(ids.map((id) => byName(id, names[id])).join(","));
    yield;
  }
  return `${lines.join("\n")}\n`;
}
