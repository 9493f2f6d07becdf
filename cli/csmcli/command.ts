import type { Permission } from "@/server/domain/access";
import type { Message } from "@/server/domain/messages/message";
import type { MAX_PAGE_ROWS, Page } from "@/server/domain/paging";
import type { Api } from "./connection";
import { choice, toggle, type Flags, type FlagValues } from "./flags";
import { cellText, jsonObject, OUTPUT_FLAGS, stanza, type Cell } from "./formats";
import type { Syntax } from "./parse";
import type { Shell } from "./shell";

/** One run of a command. */
export interface Call<Defined extends Flags = Flags> {
  name: string;
  flags: FlagValues<Defined>;
  args: string[];
  /** The argument of a command that takes exactly one. */
  arg: string;
  api: Api;
  shell: Shell;
  /** -quiet was given. */
  quiet: boolean;
  /** Returns after a yes, or at once with -quiet. Anything else ends the command. */
  confirm: (question: string | Message) => Promise<void>;
  /** Does the work for each argument. One that is refused is reported, and the others go on. */
  each: <Result>(work: (arg: string) => Promise<Result>) => Promise<Result[]>;
}

interface Description<Defined extends Flags> extends Syntax<Defined> {
  summary: string;
  /** More for its help, where the summary is not enough. */
  notes?: string;
  /** What the server asks of the user. Commands that csmcli answers by itself have none. */
  needs?: Permission;
  /** It can ask for confirmation. */
  asks?: boolean;
}

/** An entry of the command table. Parsing, help and the reference all derive from it. */
export interface Command<Defined extends Flags = Flags> extends Description<Defined> {
  columns?: { all: string[]; short: string[] };
  isListing?: boolean;
  /** The values that a flag can have now, for completion. `arg` is the argument, if typed yet. */
  suggest?: Partial<Record<string, (call: Pick<Call, "api" | "arg">) => Promise<string[]>>>;
  /** The messages that it returns are printed. */
  run(call: Call<Defined>): Promise<{ messages: Message[] } | undefined> | Promise<void>;
}

export const action = <Defined extends Flags>(command: Command<Defined>): Command => command;

type Columns<Row, Header extends string, Value = Cell> = Record<Header, (row: Row) => Value>;

/** In place of a property that this kind of thing does not have, whose line is then left out. */
export const ABSENT = Symbol("absent");

export const LISTING_FLAGS = {
  s: toggle("Show the default columns."),
  l: toggle("Show every column."),
  ...OUTPUT_FLAGS,
};

/** An `ls` command. It takes the listing flags besides its own. */
export function listing<Defined extends Flags, Row, Header extends string>({
  rows,
  columns,
  short,
  ...description
}: Description<Defined> & {
  /** All of them, or a batch at a time. */
  rows: (call: Call<Defined>) => Promise<Row[]> | AsyncIterable<Row[]>;
  columns: Columns<Row, Header>;
  /** The columns shown without -l, if not all. */
  short?: NoInfer<Header>[];
}): Command {
  const all = Object.keys(columns) as Header[];
  return action({
    needs: "view",
    ...description,
    exclusive: [["s", "l"], ...(description.exclusive ?? [])],
    columns: { all, short: short ?? all },
    isListing: true,
    async run(call: Call<Defined>) {
      const headers = call.flags.l ? all : (short ?? all);
      async function* cells() {
        const found = await rows(call);
        for await (const batch of Array.isArray(found) ? [found] : found) {
          yield batch.map((row) => headers.map((header) => columns[header](row)));
        }
      }
      await call.shell.list({ name: call.name, headers }, cells(), call.flags);
    },
  });
}

const SHOW_FORMAT = choice(["default", "json"], "A line for each property, or one JSON object.");

/** A `show` command: the properties of one thing, a line for each. */
export function properties<Defined extends Flags, Thing, Label extends string>({
  find,
  columns,
  short,
  shown,
  ...description
}: Description<Defined> & {
  find: (call: Call<Defined>) => Promise<Thing>;
  columns: Columns<Thing, Label, Cell | typeof ABSENT>;
  /** The properties shown without the command's own -l, if not all. */
  short?: NoInfer<Label>[];
  /** The message that TPC-R ends with. */
  shown?: (thing: Thing) => Message;
}): Command {
  const all = Object.keys(columns) as Label[];
  return action({
    needs: "view",
    ...description,
    flags: { ...description.flags, fmt: SHOW_FORMAT } as Flags as Defined,
    columns: { all, short: short ?? all },
    async run(call: Call<Defined>) {
      const { terminal, output } = call.shell;
      const thing = await find(call);
      const labels = call.flags.l ? all : (short ?? all);
      const cells = labels.flatMap((label): [string, Cell][] => {
        const cell = columns[label](thing);
        return cell === ABSENT ? [] : [[label, cell]];
      });
      if ((call.flags.fmt ?? output.fmt) === "json") {
        await terminal.print([jsonObject(cells)]);
        return undefined;
      }
      await terminal.print(stanza(cells.map(([label, cell]) => [label, cellText(cell)])));
      return shown && { messages: [shown(thing)] };
    },
  });
}

/** The most that the server sends at once. Importing its constant would load zod at start-up. */
const PAGE_ROWS: typeof MAX_PAGE_ROWS = 5_000;

/** Every page of a list on the server, each fetched only when the last has been used. */
export async function* pages<Row>(
  query: (paging: { offset: number; limit: number }) => Promise<Page<Row>>,
): AsyncIterable<Row[]> {
  for (let offset = 0, total = 1; offset < total; offset += PAGE_ROWS) {
    const page = await query({ offset, limit: PAGE_ROWS });
    total = page.total;
    yield page.rows;
  }
}

export async function allRows<Row>(query: Parameters<typeof pages<Row>>[0]): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of pages(query)) rows.push(...batch);
  return rows;
}

/** IDs in batches that the server takes. */
export const batchesOf = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / PAGE_ROWS) }, (_, at) =>
    items.slice(at * PAGE_ROWS, (at + 1) * PAGE_ROWS),
  );
