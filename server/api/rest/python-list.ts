/**
 * Lists as Python prints them: [['a', 'b'], ['c', 'd']]. They are read by a grammar that has only
 * lists and texts, so nothing is evaluated and the shape that is asked for bounds the depth.
 */
import { count } from "@/server/domain/words";
import { finish, type Work } from "@/server/domain/work";

export const MAX_TEXT_LENGTH = 1_000;

const ITEMS_PER_PAUSE = 100;

export class ListError extends Error {}

const tooMany = (most: number) => new ListError(`Give at most ${count(most, "item")}.`);

const quotedBy = (quote: string) =>
  String.raw`u?${quote}(?:[^${quote}\\\r\n]|\\.){0,${MAX_TEXT_LENGTH}}${quote}`;

const TEXT = new RegExp(`${quotedBy("'")}|${quotedBy('"')}`, "y");
const SPACE = /\s*/y;
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g;

/** Python's, and JSON's too. */
const ESCAPED: Record<string, string> = {
  ...{ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" },
  ...{ "\\": "\\", "'": "'", '"': '"', "/": "/" },
};

class Reader {
  #at = 0;

  constructor(private readonly source: string) {}

  *list<Item>(most: number, item: () => Item): Work<Item[]> {
    const closer = this.#take("[") ? "]" : this.#take("(") ? ")" : this.#expected("[");
    const items: Item[] = [];
    while (!this.#take(closer)) {
      if (items.length === most) throw tooMany(most);
      if (items.push(item()) % ITEMS_PER_PAUSE === 0) yield;
      if (this.#take(closer)) break;
      if (!this.#take(",")) this.#expected(`a comma or ${closer}`);
    }
    return items;
  }

  text(): string {
    this.#skipSpace();
    TEXT.lastIndex = this.#at;
    const [token] =
      TEXT.exec(this.source) ??
      this.#expected(`a text in quotes, of at most ${count(MAX_TEXT_LENGTH, "character")},`);
    const text = token
      .slice(token.startsWith("u") ? 2 : 1, -1)
      .replace(ESCAPE, (_, code: string) => {
        if (code.length > 1) return String.fromCodePoint(parseInt(code.slice(1), 16));
        return ESCAPED[code] ?? this.#expected("a text with no unknown escape");
      });
    this.#at += token.length;
    return text;
  }

  end(): void {
    this.#skipSpace();
    if (this.#at < this.source.length) this.#expected("nothing more");
  }

  #skipSpace() {
    SPACE.lastIndex = this.#at;
    SPACE.test(this.source);
    this.#at = SPACE.lastIndex;
  }

  #take(mark: string) {
    this.#skipSpace();
    const isThere = this.source[this.#at] === mark;
    if (isThere) this.#at++;
    return isThere;
  }

  #expected(what: string): never {
    throw new ListError(`Expected ${what} at character ${this.#at + 1}.`);
  }
}

function* whole<Item>(source: string, most: number, item: (reader: Reader) => Item): Work<Item[]> {
  const reader = new Reader(source);
  const items = yield* reader.list(most, () => item(reader));
  reader.end();
  return items;
}

export const parseList = (source: string, most: number): Work<string[]> =>
  whole(source, most, (reader) => reader.text());

export const parseTable = (source: string, rows: number, columns: number): Work<string[][]> =>
  whole(source, rows, (reader) => finish(reader.list(columns, () => reader.text())));

/** A list, or just a, b. */
export function* parseLooseList(source: string, most: number): Work<string[]> {
  if (/^\s*[[(]/.test(source)) return yield* parseList(source, most);
  const items = source.split(",", most + 1);
  if (items.length > most) throw tooMany(most);
  return items.map((item) => item.trim());
}
