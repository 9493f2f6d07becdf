import type { Message } from "@/server/domain/messages/message";
import type { Role } from "@/server/domain/roles";

/** A copy set that someone proposes, before it is judged. */
export interface Candidate {
  /** Its line in the file, or its place in the list, from 1. */
  line: number;
  /** What was given for each role, which need not be a volume ID. */
  volumes: Partial<Record<Role, string>>;
  /** A volume that was given for no role. */
  stray?: string;
}

export interface Proposal {
  /** What a candidate's `line` counts, as messages should name it. */
  unit: "line" | "row";
  candidates: Candidate[];
  /** What was left out on the way. */
  notes: Message[];
}

const MAX_QUOTED_LENGTH = 80;

/** Users' text, cut down to fit in one line of a message. */
export function excerpt(text: string) {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
  return short.replace(/\p{Cc}/gu, " ");
}
