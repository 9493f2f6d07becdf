/** Worst first. The first three are a status's. Advice is for what may well be meant. */
export const SEVERITIES = ["Severe", "Unknown", "Warning", "Advice"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What is said of a kind of finding, whatever its particulars. */
export interface Guidance<Facts> {
  /** A few words, true of any number of sessions. */
  title: string;
  /** Whether Recover, given now, would fail or would leave less than a consistent copy. */
  blocks?: true | ((facts: Facts) => boolean);
  remedy: string;
}

type Maybe = string | false | null | undefined;

export interface Check<Facts> extends Guidance<Facts> {
  severity: Severity;
  /** A sentence for each thing that is wrong. */
  find: (facts: Facts) => Maybe | Maybe[];
}
