/** The FlashCopy and Global Mirror IDs are IBM's. The 099 range is ours: theirs are unpublished. */
const KINDS = {
  syntax: { id: "CMUC09901E", exitCode: 2 },
  missing: { id: "CMUN09902E", exitCode: 6 },
  path: { id: "CMUN09903E", exitCode: 6 },
  pair: { id: "CMUN09904E", exitCode: 6 },
  volume: { id: "CMUN09905E", exitCode: 6 },
  limit: { id: "CMUN09906E", exitCode: 6 },
  flash: { id: "CMUN03027E", exitCode: 6 },
  session: { id: "CMUN03055E", exitCode: 6 },
};

export class Refusal extends Error {
  readonly id: string;
  readonly exitCode: number;

  constructor(kind: keyof typeof KINDS, text: string) {
    super(text);
    ({ id: this.id, exitCode: this.exitCode } = KINDS[kind]);
  }
}

export function refuse(kind: keyof typeof KINDS, text: string): never {
  throw new Refusal(kind, text);
}
