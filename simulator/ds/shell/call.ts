import type { Ds, DsArray, Lss, Volume } from "@/simulator/ds/model";
import { refuse, Refusal } from "@/simulator/ds/refusal";
import { hex } from "@/simulator/hex";
import { existing, lookUp, LSS, numbersIn, parseRange, requireOn, splitPair } from "./ids";
import type { Kind, Range } from "./ids";
import { formatFields, formatTable, type Cell, type Columns } from "./output";
import type { Settings } from "./settings";

export interface Command {
  /** Flags without a value, and flags with one, each separated by spaces. */
  switches?: string;
  values?: string;
  operands: "none" | "optional" | "required";
  /** What is asked unless -quiet is given. */
  question?: string;
  run(call: Call): void;
}

export interface Invocation {
  name: string;
  flags: ReadonlyMap<string, string>;
  operands: string[];
}

/** A message's ID and text, given the name of what it is about. */
export type Success = (subject: string) => [id: string, text: string];

/** One command being run: its arguments, and the reply that it builds. */
export class Call {
  readonly lines: string[] = [];
  readonly operands: string[];
  exitCode = 0;

  constructor(
    readonly ds: Ds,
    /** The array whose management console received the command. */
    readonly array: DsArray,
    public settings: Settings,
    private readonly invocation: Invocation,
    private readonly maxSteps = Infinity,
  ) {
    this.operands = invocation.operands;
  }

  has(flag: string) {
    return this.invocation.flags.has(flag);
  }

  value(flag: string) {
    return this.invocation.flags.get(flag);
  }

  required(flag: string): string {
    return this.value(flag) ?? refuse("syntax", `The flag -${flag} is required.`);
  }

  choice<const Choice extends string>(flag: string, choices: Choice[], fallback?: Choice): Choice {
    const value = this.value(flag) ?? fallback ?? this.required(flag);
    return (
      choices.find((choice) => choice === value.toLowerCase()) ??
      refuse("syntax", `The flag -${flag} takes one of: ${choices.join(", ")}.`)
    );
  }

  integer(flag: string, min: number, fallback: number): number {
    const text = this.value(flag) ?? String(fallback);
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > 65_535) {
      refuse("syntax", `The flag -${flag} takes a number from ${min} to 65535.`);
    }
    return Number(text);
  }

  onlyOperand(): string {
    const [operand, ...more] = this.operands;
    if (operand === undefined || more.length > 0) refuse("syntax", "Exactly one ID is expected.");
    return operand;
  }

  image(name: string): DsArray {
    return (
      this.ds.arrays.find(({ image }) => image === name.toUpperCase()) ??
      refuse("missing", `The storage image ${name} is not known.`)
    );
  }

  /** The image that -dev names, which must be the one this console manages. */
  device(): DsArray {
    return this.requireManaged(this.namedDevice());
  }

  /** The two images of a remote command. The console must manage the one that acts. */
  devices(at: "src" | "tgt" = "src"): [DsArray, DsArray] {
    const qualifier = /:(IBM[^/]+)\//i.exec(this.operands[0] ?? "")?.[1];
    const remote = this.value("remotedev") ?? qualifier ?? this.settings.remotedevid;
    const [source, target] = [this.namedDevice(), this.image(remote || this.required("remotedev"))];
    this.requireManaged(at === "src" ? source : target);
    return [source, target];
  }

  range(kind: Kind<unknown>, array: DsArray, text: string): Range {
    const range = parseRange(kind, text);
    requireOn(array, range.image);
    return range;
  }

  lss(text: string, array = this.device()): Lss {
    const { first, last } = this.range(LSS, array, text);
    if (first !== last) refuse("syntax", "One LSS is expected, not a range.");
    return lookUp(LSS, array, first);
  }

  /** What exists of the operands' IDs and ranges; everything, if there are none. */
  listed<Element extends { number: number }>(kind: Kind<Element>, texts = this.operands) {
    const array = this.device();
    if (texts.length === 0) return [...kind.of(array).values()];
    const found = texts.flatMap((text) => existing(kind, array, this.range(kind, array, text)));
    return texts.length === 1 ? found : [...new Set(found)];
  }

  /** The numbers of each pair that the operands name. */
  numberPairs(kind: Kind<unknown>, [source, target]: [DsArray, DsArray], texts = this.operands) {
    return texts.flatMap((text) => {
      const [left, right] = splitPair(text);
      const [from, to] = [this.range(kind, source, left), this.range(kind, target, right)];
      if (from.last - from.first !== to.last - to.first) {
        refuse("syntax", `The two ranges of "${text}" differ in length.`);
      }
      return numbersIn(from).map((number, index) => [number, to.first + index] as const);
    });
  }

  /** Acts on each pair in turn. One that is refused does not stop the others. */
  eachPair<Element>(
    kind: Kind<Element>,
    arrays: [DsArray, DsArray],
    success: Success,
    act: (pair: [Element, Element]) => void,
  ) {
    const [source, target] = arrays;
    const name = (array: DsArray, number: number) => this.qualify(array, hex(number, kind.digits));
    this.steps(this.numberPairs(kind, arrays), ([from, to]) =>
      this.attempt(`${name(source, from)}:${name(target, to)}`, success, () =>
        act([lookUp(kind, source, from), lookUp(kind, target, to)]),
      ),
    );
  }

  each<Element>(kind: Kind<Element>, success: Success, act: (element: Element) => void) {
    const array = this.device();
    const numbers = this.operands.flatMap((text) => numbersIn(this.range(kind, array, text)));
    this.steps(numbers, (number) =>
      this.attempt(this.qualify(array, hex(number, kind.digits)), success, () =>
        act(lookUp(kind, array, number)),
      ),
    );
  }

  /** A command that is a single step. */
  once(subject: string, success: Success, act: () => void) {
    this.steps([subject], () => this.attempt(subject, success, act));
  }

  say(id: string, text: string) {
    this.lines.push(`${id} ${this.invocation.name}: ${text}`);
  }

  table<Row>(things: string, rows: Row[], columns: Columns<Row>) {
    if (rows.length === 0) this.say("CMUC00234I", `No ${things} found.`);
    else this.lines.push(formatTable(this.settings, columns, rows));
  }

  fields(fields: Record<string, Cell>) {
    this.lines.push(formatFields(this.settings, fields));
  }

  qualify(array: DsArray, id: string) {
    return this.settings.fullid === "on" || this.has("fullid") ? `${array.image}/${id}` : id;
  }

  volumeId({ lss, number }: Volume) {
    return this.qualify(lss.array, hex(number, 4));
  }

  lssId({ array, number }: Lss) {
    return this.qualify(array, hex(number, 2));
  }

  private namedDevice(): DsArray {
    const qualifier = /^(IBM[^/]+)\//i.exec(this.operands[0] ?? "")?.[1];
    const name = this.value("dev") ?? qualifier ?? this.settings.devid;
    return name ? this.image(name) : this.array;
  }

  private requireManaged(array: DsArray) {
    if (array !== this.array) refuse("missing", `This console does not manage ${array.image}.`);
    return array;
  }

  private steps<Item>(items: Item[], step: (item: Item) => void) {
    for (const item of items.slice(0, this.maxSteps)) {
      step(item);
      this.ds.world.interleave();
    }
  }

  private attempt(subject: string, success: Success, act: () => void) {
    try {
      act();
      this.say(...success(subject));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.say(error.id, `${subject}: ${error.message}`);
      this.exitCode = error.exitCode;
    }
  }
}
