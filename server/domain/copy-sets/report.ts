/** What the server answers about proposed copy sets, whether it checked them or added them. */
import { z } from "zod";
import { MAX_ROWS } from "@/server/domain/csv/limits";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import { pageOf, paging, type Page } from "@/server/domain/paging";
import type { Role } from "@/server/domain/roles";
import type { Link } from "@/server/domain/session-types/definition";
import { withName, type VolumeNames } from "@/server/domain/volume-references";
import type { Candidate, Proposal } from "./candidate";

/** Trouble first. "warning" and "valid" rows are added; "present" ones need not be. */
const ROW_VERDICTS = ["refused", "warning", "valid", "present"] as const;
export type RowVerdict = (typeof ROW_VERDICTS)[number];

export interface JudgedRow extends Pick<Candidate, "line" | "volumes"> {
  verdict: RowVerdict;
  /** The cause, or the warnings. A valid row has none. */
  messages: Message[];
}

/** Which rows to answer with. It has no bearing on which are added. */
export const rowChoice = paging.extend({
  verdicts: z.array(z.enum(ROW_VERDICTS)).max(ROW_VERDICTS.length).optional(),
  // An import cannot be asked for a second page, so one page may hold every row.
  limit: z.int().min(0).max(MAX_ROWS).default(1_000),
});
export type RowChoice = z.output<typeof rowChoice>;

/** Its rows come in the order of `ROW_VERDICTS`, then by line. */
export interface Report extends Page<JudgedRow> {
  session: string;
  roles: readonly Role[];
  /** The source and target role of each pair in a copy set. */
  pairs: Link[];
  unit: Proposal["unit"];
  names: VolumeNames;
  /** Of all rows, whichever were asked for. */
  counts: Record<RowVerdict, number>;
  /** How many copy sets joined the session: none after a check. */
  added: number;
  /** The outcome as a whole. One is an error if any row was refused. */
  messages: Message[];
}

export function tally(rows: JudgedRow[], choice: RowChoice) {
  const groups: Record<RowVerdict, JudgedRow[]> = {
    refused: [],
    warning: [],
    valid: [],
    present: [],
  };
  for (const row of rows) groups[row.verdict].push(row);
  const { refused, warning, valid, present } = groups;
  const counts = {
    refused: refused.length,
    warning: warning.length,
    valid: valid.length,
    present: present.length,
  };
  const chosen = ROW_VERDICTS.filter((verdict) => choice.verdicts?.includes(verdict) ?? true);
  const ordered = ([] as JudgedRow[]).concat(...chosen.map((verdict) => groups[verdict]));
  return { counts, ...pageOf(ordered, choice) };
}

/** A report's rows as a terminal shows them: by line, with a message for each new pair. */
export function rowsAsMessages({ session, pairs, unit, added, rows, names }: Report): Message[] {
  return rows
    .toSorted((a, b) => a.line - b.line)
    .flatMap(({ line, volumes, verdict, messages }) => {
      const isNew = added > 0 && (verdict === "valid" || verdict === "warning");
      const named = (role: Role, id = volumes[role] ?? "") => withName(id, names[id]);
      const place = unit === "line" ? `Line ${line}: ` : "";
      return [
        ...(isNew ? pairs : []).map(({ from, to }) =>
          copySetMessages.pairAdded(session, volumes.H1 ?? "", named(from), named(to)),
        ),
        ...messages.map(({ id, text }) => ({ id, text: place + text })),
      ];
    });
}
