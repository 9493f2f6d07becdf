/**
 * Something said to a user. The ID ends in I, W or E, which scripts judge by. IDs that start
 * IWNL are Lockstep's own; the others are TPC-R's, for the same occasion.
 *
 * Its text says what happened, and then what to do. docs/messages.md is made from that, and from
 * the `cause` and `remedy` tags of a definition whose text leaves either out.
 */
export interface Message {
  id: string;
  text: string;
}

export type Severity = "info" | "warning" | "error";

const SEVERITIES: Record<string, Severity> = { W: "warning", E: "error" };

export const severityOf = ({ id }: Pick<Message, "id">): Severity =>
  SEVERITIES[id.slice(-1)] ?? "info";

/** The first of the gravest. */
export const gravestOf = (messages: Message[]): Message | undefined =>
  messages.find((message) => severityOf(message) === "error") ??
  messages.find((message) => severityOf(message) === "warning") ??
  messages[0];

export type RefusalKind =
  | "invalid"
  | "unauthenticated"
  | "forbidden"
  | "not-found"
  | "conflict"
  | "too-large"
  | "too-many"
  | "unavailable"
  | "failed";

/** A request that was not carried out, for a reason that its sender should read. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    readonly id: string,
    text: string,
    /** The input that a form should show it at. */
    readonly field?: string,
  ) {
    super(text);
  }

  at(field: string): Refusal {
    return new Refusal(this.kind, this.id, this.message, field);
  }
}

/** An error that bears a message's ID, such as a refusal, as that message. */
export const toMessage = ({ id, message: text }: Pick<Refusal, "id" | "message">): Message => ({
  id,
  text,
});

/** What makes a message. It bears the ID too, for code that looks for such messages. */
export const message = <Facts extends unknown[]>(id: string, text: (...facts: Facts) => string) =>
  Object.assign((...facts: Facts): Message => ({ id, text: text(...facts) }), { id });

export const refusal =
  <Facts extends unknown[]>(id: string, kind: RefusalKind, text: (...facts: Facts) => string) =>
  (...facts: Facts): Refusal =>
    new Refusal(kind, id, text(...facts));
