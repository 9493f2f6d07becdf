/**
 * ASN.1 as key stores hold it: DER, and the open-ended lengths and split strings of BER. It is read
 * in place, because a certificate that is decoded and encoded again may no longer match its signature.
 */
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";

export const TAGS = {
  integer: 0x02,
  bits: 0x03,
  octets: 0x04,
  oid: 0x06,
  sequence: 0x30,
  set: 0x31,
  /** [0], around other elements. */
  first: 0xa0,
} as const;

export interface Element {
  tag: number;
  content: Buffer;
  /** With its tag and length. */
  bytes: Buffer;
}

const CONSTRUCTED = 0x20;
const OPEN_ENDED = 0x80;
const MAX_DEPTH = 24;
const MAX_CHILDREN = 10_000;
const MAX_OID_BYTES = 64;

export const malformed = () => says.damaged("its parts do not fit together");

/** The element that `bytes` start with, or undefined if they end before it does. */
export function leadingElement(bytes: Buffer, depth = 0): Element | undefined {
  const [tag, size] = [bytes[0], bytes[1]];
  if (tag === undefined || size === undefined) return undefined;
  if (depth > MAX_DEPTH || size > OPEN_ENDED + 4) throw malformed();
  if (size === OPEN_ENDED) {
    let end = 2;
    while (bytes[end] !== 0 || bytes[end + 1] !== 0) {
      const child = leadingElement(bytes.subarray(end), depth + 1);
      if (!child) return undefined;
      end += child.bytes.length;
    }
    return { tag, content: bytes.subarray(2, end), bytes: bytes.subarray(0, end + 2) };
  }
  const start = 2 + Math.max(size - OPEN_ENDED, 0);
  if (start > bytes.length) return undefined;
  const end = start + (size < OPEN_ENDED ? size : bytes.readUIntBE(2, start - 2));
  if (end > bytes.length) return undefined;
  return { tag, content: bytes.subarray(start, end), bytes: bytes.subarray(0, end) };
}

/** For the inside of something that was complete, where a missing end is damage. */
export function elementIn(bytes: Buffer): Element {
  const element = leadingElement(bytes);
  if (!element) throw malformed();
  return element;
}

export function childrenOf(parent: Element | undefined): Element[] {
  if (!parent || !(parent.tag & CONSTRUCTED)) throw malformed();
  const children: Element[] = [];
  for (let rest = parent.content; rest.length > 0;) {
    const child = elementIn(rest);
    if (children.push(child) > MAX_CHILDREN) throw malformed();
    rest = rest.subarray(child.bytes.length);
  }
  return children;
}

/** A string of bytes, which BER may have split into pieces. */
export function octetsOf(element: Element | undefined): Buffer {
  if (!element) throw malformed();
  if (!(element.tag & CONSTRUCTED)) return element.content;
  return Buffer.concat(childrenOf(element).map(({ content }) => content));
}

export function integerOf(element: Element | undefined): number {
  if (element?.tag !== TAGS.integer) throw malformed();
  return element.content.reduce((value, byte) => value * 256 + byte, 0);
}

/** In dotted form, such as 1.2.840.113549. */
export function oidOf(element: Element | undefined): string {
  if (element?.tag !== TAGS.oid || element.content.length > MAX_OID_BYTES) throw malformed();
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of element.content) {
    arc = arc * 128 + (byte & 0x7f);
    if (byte & 0x80) continue;
    arcs.push(arc);
    arc = 0;
  }
  const [joined = 0, ...rest] = arcs;
  const top = Math.min(Math.floor(joined / 40), 2);
  return [top, joined - top * 40, ...rest].join(".");
}

/** ASN.1's commonest shape: an identifier, and then what it identifies. */
export function identified(element: Element | undefined) {
  const [oid, value] = childrenOf(element);
  return { oid: oidOf(oid), value };
}
