/** Volume, LSS and port IDs as operands: plain or qualified by an image, single or a range. */
import type { DsArray, Lss, Volume } from "@/simulator/ds/model";
import { refuse } from "@/simulator/ds/refusal";
import { hex } from "@/simulator/hex";

export interface Kind<Element> {
  name: string;
  digits: number;
  pattern: RegExp;
  of(array: DsArray): Map<number, Element>;
}

const QUALIFIER = String.raw`(?:(IBM\.\d{4}-[0-9A-Z]+)/)?`;

function kind<Element>(name: string, digits: number, of: Kind<Element>["of"]): Kind<Element> {
  const one = `${QUALIFIER}([0-9A-F]{${digits}})`;
  return { name, digits, of, pattern: new RegExp(`^${one}(?:-${one})?$`) };
}

export const VOLUME = kind<Volume>("volume", 4, (array) => array.volumes);
export const LSS = kind<Lss>("LSS", 2, (array) => array.lsss);

export interface Range {
  image: string | undefined;
  first: number;
  last: number;
}

export function parseRange({ name, pattern }: Kind<unknown>, text: string): Range {
  const [, image, from, lastImage, to] = pattern.exec(text.toUpperCase()) ?? [];
  if (from === undefined) refuse("syntax", `"${text}" is not a valid ${name} ID or range.`);
  const [first, last] = [parseInt(from, 16), parseInt(to ?? from, 16)];
  if (last < first || (lastImage ?? image) !== image) {
    refuse("syntax", `"${text}" is not a valid range.`);
  }
  return { image, first, last };
}

export function splitPair(text: string): [string, string] {
  const [left, right, ...more] = text.split(":");
  if (!left || !right || more.length > 0) refuse("syntax", `"${text}" is not a pair of IDs.`);
  return [left, right];
}

export function parsePort(array: DsArray, text: string): string {
  const [, image, port] = new RegExp(`^${QUALIFIER}(I[0-9A-F]{4})$`).exec(text.toUpperCase()) ?? [];
  if (port === undefined) refuse("syntax", `"${text}" is not a valid port ID.`);
  requireOn(array, image);
  return port;
}

export function requireOn(array: DsArray, image: string | undefined) {
  if (image !== undefined && image !== array.image) {
    refuse("syntax", `An ID is qualified with ${image} where ${array.image} is expected.`);
  }
}

export const numbersIn = ({ first, last }: Range) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export const lookUp = <Element>(of: Kind<Element>, array: DsArray, number: number) =>
  of.of(array).get(number) ??
  refuse("missing", `${array.image} has no ${of.name} ${hex(number, of.digits)}.`);

/** The elements of a range that exist, at a cost bounded by both the range and the array. */
export function existing<Element extends { number: number }>(
  of: Kind<Element>,
  array: DsArray,
  range: Range,
): Element[] {
  const all = of.of(array);
  return range.last - range.first < all.size
    ? numbersIn(range).flatMap((number) => all.get(number) ?? [])
    : [...all.values()].filter(({ number }) => range.first <= number && number <= range.last);
}
