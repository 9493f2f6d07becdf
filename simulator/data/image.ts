/**
 * The contents of a volume, in constant space. An application writes to its volumes in turn, so
 * a volume's place in that turn and its count of writes say exactly which writes it holds.
 */
export interface Image {
  /** The number of the newest write here; 0 on a blank volume. */
  readonly lastWrite: number;
  /** Some tracks are from one moment and some from another, as in the middle of a copy. */
  readonly torn: boolean;
  readonly writer?: {
    readonly run: Run;
    readonly position: number;
    readonly count: number;
    readonly firstWrite: number;
  };
}

/** One start of an application: what it found on each of its volumes. */
export interface Run {
  readonly found: readonly Image[];
}

export const BLANK: Image = { lastWrite: 0, torn: false };

export const tear = (image: Image): Image => (image.torn ? image : { ...image, torn: true });

export const sameData = (one: Image, other: Image) =>
  one.lastWrite === other.lastWrite && one.torn === other.torn;

export function withWrite(image: Image, run: Run, position: number, number: number): Image {
  const earlier = image.writer?.run === run ? image.writer : undefined;
  const count = (earlier?.count ?? 0) + 1;
  return {
    lastWrite: number,
    torn: false,
    writer: { run, position, count, firstWrite: earlier?.firstWrite ?? number },
  };
}

/** The writes that a volume holds, oldest first: one span for each application that made some. */
export function spansOf(image: Image) {
  const spans = [];
  for (let at = image; at.writer; at = at.writer.run.found[at.writer.position] ?? BLANK) {
    spans.unshift({ first: at.writer.firstWrite, last: at.lastWrite, count: at.writer.count });
  }
  return spans;
}
