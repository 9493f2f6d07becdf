import { SaxesParser } from "saxes";

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
}

/** Builds one document from its pieces. Nothing but the close of its root says that it is whole. */
export class DocumentReader {
  readonly #parser = new SaxesParser<{ position: false; xmlns?: false }>({ position: false });
  #root: Element | undefined;

  constructor() {
    const open: Element[] = [];
    this.#parser.on("opentag", ({ name, attributes }) => {
      const element = { name, attributes, children: [] };
      open.at(-1)?.children.push(element);
      open.push(element);
    });
    this.#parser.on("closetag", () => {
      const element = open.pop();
      if (open.length === 0) this.#root = element;
    });
  }

  /** Gives the root once it has closed. Throws on malformed XML. */
  write(piece: string): Element | undefined {
    this.#parser.write(piece);
    return this.#root;
  }
}

export const descend = (from: Element | undefined, ...path: string[]) =>
  path.reduce((element, step) => element?.children.find(({ name }) => name === step), from);

export const valueAt = (from: Element | undefined, name: string) =>
  descend(from, name)?.attributes.value;
