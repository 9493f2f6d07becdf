/** Damages valid input, as a bad transfer, a careless edit or a broken peer would. */
import type { Dice } from "@/test/harness/dice";

/** Long enough for quadratic time to show, and short enough to try thousands. */
const LONGEST_RUN = 60_000;

const TOKENS = [
  ..."\0\x1a\t\n\r \"'\\,;|!:=#&%+-./<>()[]{}*?\u00a0\u2028\ufeff\ufffdİß😀",
  ...["\r\n", '""', "&amp;", "%00", "\\u", "null", "__proto__", "constructor", "toString"],
  ...["0", "-1", "1e999", "NaN", "0x", "4294967296", "9".repeat(40)],
].map((text) => Buffer.from(text));

const EDGE_BYTES = [0x00, 0x01, 0x30, 0x7f, 0x80, 0x81, 0x84, 0xff];

const spliced = (bytes: Buffer, at: number, length: number, put = Buffer.alloc(0)) =>
  Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + length)]);

function pieceOf(bytes: Buffer, dice: Dice, longest: number) {
  const at = dice.below(bytes.length + 1);
  return bytes.subarray(at, at + 1 + dice.below(longest));
}

const runOf = (piece: Buffer, dice: Dice) =>
  piece.length > 0
    ? Buffer.alloc(Math.ceil(dice.below(LONGEST_RUN) / piece.length) * piece.length, piece)
    : piece;

/** The place and length of one of the things that `pattern` finds. */
function spanOf(bytes: Buffer, dice: Dice, pattern: RegExp): [number, number] {
  const found = dice.pick([...`${bytes.toString("latin1", 0, 20_000)} x`.matchAll(pattern)]);
  return [found.index, found[0].length];
}

const WORD = /[\w.-]+/g;
const LINE = /.+\n?/g;

type Mutation = (bytes: Buffer, at: number, dice: Dice, other: Buffer) => Buffer;

const MUTATIONS: [weight: number, Mutation][] = [
  [4, (bytes, at, dice) => spliced(bytes, at, 1, Buffer.of(dice.below(256)))],
  [3, (bytes, at, dice) => spliced(bytes, at, 1, Buffer.of(dice.pick(EDGE_BYTES)))],
  [2, (bytes, at, dice) => spliced(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << dice.below(8))))],
  [4, (bytes, at, dice) => spliced(bytes, at, 0, dice.pick(TOKENS))],
  [3, (bytes, at, dice) => spliced(bytes, at, 1 + dice.below(16))],
  [1, (bytes, at) => bytes.subarray(0, at)],
  [2, (bytes, at, dice, other) => spliced(bytes, at, 0, pieceOf(other, dice, 200))],
  [5, (bytes, _at, dice) => spliced(bytes, ...spanOf(bytes, dice, WORD), dice.pick(TOKENS))],
  [2, (bytes, _at, dice) => spliced(bytes, ...spanOf(bytes, dice, WORD))],
  [2, (bytes, _at, dice) => spliced(bytes, ...spanOf(bytes, dice, LINE))],
  [
    3,
    (bytes, _at, dice, other) => {
      const [from, length] = spanOf(other, dice, WORD);
      return spliced(bytes, ...spanOf(bytes, dice, WORD), other.subarray(from, from + length));
    },
  ],
  [1, (bytes, at, dice) => spliced(bytes, at, 0, runOf(dice.pick(TOKENS), dice))],
  [
    1,
    (bytes, at, dice) => {
      const piece = bytes.subarray(at, at + 1 + dice.below(dice.pick([2, 12, 80])));
      return spliced(bytes, at, 0, runOf(piece, dice));
    },
  ],
];

/** `other` is another valid input, to borrow from. */
export function mutate(valid: Buffer, other: Buffer, dice: Dice): Buffer {
  let bytes = valid;
  for (let left = dice.pick([1, 1, 2, 3, 5]); left > 0; left--) {
    bytes = dice.weighted(MUTATIONS)(bytes, dice.below(bytes.length + 1), dice, other);
  }
  return bytes;
}
