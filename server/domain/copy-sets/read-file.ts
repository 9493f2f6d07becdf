import { decodeText } from "@/server/domain/csv/decode";
import { MAX_ROWS } from "@/server/domain/csv/limits";
import { DELIMITERS, RowReader, splitLine, type Row } from "@/server/domain/csv/rows";
import { parseVolumeId, parseVolumeName } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { fileMessages } from "@/server/domain/messages/files";
import { ROLES, type Role } from "@/server/domain/roles";
import type { SessionType } from "@/server/domain/session-types/definition";
import type { Work } from "@/server/domain/work";
import { excerpt, type Candidate, type Proposal } from "./candidate";

type FileType = Pick<SessionType, "name" | "roles">;

/** How many lines of titles may stand above the header. */
const MAX_TITLE_LINES = 100;

const NAMES_A_VOLUME = /:VOL:/i;
/** The last line of `exportcsv`, when its output was redirected to a file. */
const CSMCLI_MESSAGE = /^IWN[A-Z]\d{4}I /;
const ROLE_HEADING = /^([A-Z]\d)(?:[ _]vol(?:ume)?s?(?:[ _]id)?)?$/i;
/** Words, amid what spreadsheets and typists put around it: ="x", 'x, “x”, x;; or x # why. */
const WRAPPED = /^[="'“”„‘’]*((?:[^\s="'“”„‘’,;#]| +(?=[\w.~-]))+)["'“”‘’]*[\s,;]*(?:#.*)?$/;

const unwrap = (cell: string) => WRAPPED.exec(cell)?.[1] ?? cell;

const volumeIn = (text: string) => parseVolumeId(text) ?? (parseVolumeName(text) && excerpt(text));

function roleNamed(cell: string): Role | undefined {
  const name = ROLE_HEADING.exec(unwrap(cell))?.[1]?.toUpperCase();
  return ROLES.find((role) => role === name);
}

const rolesIn = (cells: string[]) => cells.filter(roleNamed).length;

/** The copy sets in a file of TPC-R's format. Refuses a file that cannot be read as a whole. */
export function* readCopySetFile(bytes: Buffer, type: FileType): Work<Proposal> {
  const whole = yield* decodeText(bytes);
  yield* refuseFlood(whole);
  const reader = new RowReader(whole);
  const candidates: Candidate[] = [];
  const ignored = new Set<string>();
  let header: Header | undefined;
  let titles = 0;

  for (let rows = 0, text; (text = yield* reader.peek()) !== undefined;) {
    yield;
    if (CSMCLI_MESSAGE.test(text)) {
      reader.take();
      continue;
    }
    const isData = NAMES_A_VOLUME.test(text);
    // A header may come again, where files were joined.
    const delimiter = isData ? undefined : headerDelimiter(text, reader.delimiter);
    if (delimiter) reader.delimiter = delimiter;
    const row = unpacked(reader.take());
    if (header && ++rows > MAX_ROWS) throw fileMessages.tooManyRows(MAX_ROWS);

    if (delimiter) {
      header = new Header(row, type, ignored);
    } else if (header) {
      const candidate = header.read(row);
      // A row with nothing but a number or a note, in a column that is ignored, is an empty row.
      if (isData || Object.keys(candidate.volumes).length > 0) candidates.push(candidate);
    } else if (isData) {
      throw copySetMessages.noHeader(type.roles, row.line);
    } else if (++titles > MAX_TITLE_LINES) {
      break;
    }
  }

  if (!header && titles > 0) throw copySetMessages.noHeader(type.roles);
  if (candidates.length === 0) throw copySetMessages.noCopySets();
  return { unit: "line", candidates, notes: notesOn([...ignored], type) };
}

/** Counting the lines that name a volume takes far less time than reading up to the limit. */
function* refuseFlood(text: string): Work<void> {
  const dataLine = /^[^#\n]{0,200}:VOL:/gim;
  for (let lines = 1; dataLine.test(text); lines++) {
    if (lines > MAX_ROWS) throw fileMessages.tooManyRows(MAX_ROWS);
    if (lines % 1_000 === 0) yield;
  }
}

/** The delimiter that finds the most role names in `line`, if it is a header at all. */
function headerDelimiter(line: string, declared: string) {
  let best = { delimiter: declared, roles: 0 };
  for (const delimiter of new Set([declared, ...DELIMITERS])) {
    const roles = rolesIn(splitLine(line, delimiter));
    if (roles > best.roles) best = { delimiter, roles };
  }
  const isHeader = best.roles > 0 || rolesIn(unpack(splitLine(line, declared))) > 0;
  return isHeader ? best.delimiter : undefined;
}

/** A spreadsheet that expects another delimiter puts a whole row into one cell, and saves it so. */
function unpack(cells: string[]): string[] {
  const [only] = cells;
  if (only === undefined || cells.length > 1 || only.includes("\n")) return cells;
  const delimiter = DELIMITERS.find((each) => only.includes(each));
  return delimiter ? splitLine(only, delimiter) : cells;
}

const unpacked = ({ line, cells }: Row): Row => ({ line, cells: unpack(cells) });

class Header {
  readonly #headings: string[];
  /** The role of each column that the session uses. */
  readonly #roles: (Role | undefined)[];

  /** `ignored` gathers the names of the columns that hold something and are not used. */
  constructor(
    { line, cells }: Row,
    type: FileType,
    private readonly ignored: Set<string>,
  ) {
    const named = cells.map(roleNamed);
    const twice = named.find((role, column) => role && named.indexOf(role) !== column);
    if (twice) throw copySetMessages.repeatedColumn(line, twice);
    const missing = type.roles.filter((role) => !named.includes(role));
    if (missing.length > 0) {
      throw copySetMessages.missingColumns(line, missing, type.name, type.roles);
    }
    this.#headings = cells.map((cell, column) => named[column] ?? excerpt(cell));
    this.#roles = named.map((role) => type.roles.find((used) => used === role));
  }

  read({ line, cells }: Row): Candidate {
    const candidate: Candidate = { line, volumes: {} };
    cells.forEach((cell, column) => {
      if (cell === "") return;
      const role = this.#roles[column];
      const heading = this.#headings[column];
      if (role) candidate.volumes[role] = unwrap(cell);
      else if (heading) this.ignored.add(heading);
      else if (NAMES_A_VOLUME.test(cell)) candidate.stray ??= volumeIn(unwrap(cell));
      else this.ignored.add("unnamed");
    });
    return candidate;
  }
}

function notesOn(ignored: string[], type: FileType) {
  const roles = ignored.filter(roleNamed);
  const others = ignored.filter((heading) => !roleNamed(heading));
  return [
    ...(roles.length > 0 ? [copySetMessages.rolesIgnored(type.name, roles)] : []),
    ...(others.length > 0 ? [copySetMessages.columnsIgnored(others)] : []),
  ];
}
