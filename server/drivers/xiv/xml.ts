import { SaxesParser } from "saxes";
import { unreadable } from "@/server/drivers/fields";
import { requireWithin } from "@/server/drivers/reply-limits";

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: readonly Element[];
}

const NONE: Element[] = [];
/** At each of these the parser starts another piece of the value or comment that it is in. */
const BREAKS = /[&\t\r\n\]?-]/g;

/** Builds one document from its pieces. Nothing but the close of its root says that it is whole. */
export class DocumentReader {
  readonly #parser = new SaxesParser<{ position: false; xmlns?: false }>({ position: false });
  #root: Element | undefined;
  #length = 0;
  #values = 0;

  /** `command` is what the document answers. */
  constructor(private readonly command = "a command") {
    const open: Element[][] = [];
    let attributes: Element["attributes"] = {};
    let attributeCount = 0;
    let first: Element | undefined;
    this.#parser.on("error", () => {
      throw unreadable(command, "it is not well-formed XML");
    });
    // The parser's own table of attributes takes four times the memory.
    this.#parser.on("attribute", ({ name, value }) => {
      attributes[name] = value;
      requireWithin(command, "attributes", ++attributeCount);
    });
    this.#parser.on("opentag", ({ name, isSelfClosing }) => {
      const children = isSelfClosing ? NONE : [];
      const element = { name, attributes, children };
      this.#count(1 + Math.max(1, attributeCount));
      [attributes, attributeCount] = [{}, 0];
      requireWithin(command, "rows", open.at(-1)?.push(element) ?? 0);
      requireWithin(command, "depth", open.push(children));
      if (open.length === 1) first = element;
    });
    this.#parser.on("closetag", () => {
      open.pop();
      if (open.length === 0) this.#root = first;
    });
  }

  /** Gives the root once it has closed. XML that is malformed or too long is an ArrayError. */
  write(piece: string): Element | undefined {
    requireWithin(this.command, "bytes", (this.#length += piece.length));
    const before = this.#values;
    this.#parser.write(piece);
    if (this.#values === before) this.#count(piece.match(BREAKS)?.length ?? 0);
    return this.#root;
  }

  #count(values: number) {
    requireWithin(this.command, "values", (this.#values += values));
  }
}

export const descend = (from: Element | undefined, ...path: string[]) =>
  path.reduce((element, step) => element?.children.find(({ name }) => name === step), from);

export const valueAt = (from: Element | undefined, name: string) =>
  descend(from, name)?.attributes.value;
