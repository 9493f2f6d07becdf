import { TRPCError, type TRPC_ERROR_CODE_KEY } from "@trpc/server";
import { ZodError, type z } from "zod";
import { Refusal, type RefusalKind } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import { count } from "@/server/domain/words";

const CODES: Record<RefusalKind, TRPC_ERROR_CODE_KEY> = {
  invalid: "BAD_REQUEST",
  unauthenticated: "UNAUTHORIZED",
  forbidden: "FORBIDDEN",
  "not-found": "NOT_FOUND",
  conflict: "CONFLICT",
  "too-large": "PAYLOAD_TOO_LARGE",
  "too-many": "TOO_MANY_REQUESTS",
  unavailable: "SERVICE_UNAVAILABLE",
  failed: "UNPROCESSABLE_CONTENT",
};

const MAX_PROBLEMS = 20;
/** A path or a problem may quote a key of the input. */
const MAX_QUOTED_LENGTH = 1_000;

export const toTrpcError = (refusal: Refusal, code = CODES[refusal.kind]) =>
  new TRPCError({ code, message: refusal.message, cause: refusal });

/** What to tell the caller of an error, and at which fields. It never quotes an internal error. */
export function explain(error: TRPCError): { refusal: Refusal; fields: Record<string, string> } {
  const { cause } = error;
  if (cause instanceof Refusal) {
    return { refusal: cause, fields: cause.field ? { [cause.field]: cause.message } : {} };
  }
  if (error.code === "INTERNAL_SERVER_ERROR") {
    return { refusal: serverMessages.unexpected(), fields: {} };
  }
  if (cause instanceof ZodError) return explainInput(cause);
  // A JSON parser's message quotes the body, which may hold a password.
  const reason = cause instanceof SyntaxError ? "it is not valid JSON." : error.message;
  return { refusal: serverMessages.badRequest(reason), fields: {} };
}

/** Fields are named by their path, such as "endpoints.0.host". */
export function explainInput({ issues }: ZodError) {
  const problems = new Map<string, string>();
  for (const { path, message } of issues.slice(0, MAX_PROBLEMS)) {
    const field = path.join(".").slice(0, MAX_QUOTED_LENGTH) || "input";
    const problem = message.slice(0, MAX_QUOTED_LENGTH);
    if (!problems.has(field)) problems.set(field, problem.replace(/(?<![.?])$/, "."));
  }
  const text = [...problems].map(([field, problem]) => `${field}: ${problem}`).join(" ");
  return { refusal: serverMessages.invalidInput(text), fields: Object.fromEntries(problems) };
}

/** Words for the commonest faults in input, where a schema gives none of its own. */
export const plainInputErrors: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_type" && issue.input === undefined) return "This is required.";
  if (issue.code === "invalid_value") return `Use one of: ${issue.values.join(", ")}.`;
  if (issue.code === "invalid_union" && Array.isArray(issue.options)) {
    return `Use one of: ${issue.options.join(", ")}.`;
  }
  if (issue.code === "unrecognized_keys") return `It has no field "${issue.keys[0] ?? ""}".`;
  if (issue.code !== "too_big" && issue.code !== "too_small") return undefined;
  const [side, bound] =
    issue.code === "too_big" ? ["at most", issue.maximum] : ["at least", issue.minimum];
  if (issue.origin === "string") return `Use ${side} ${count(Number(bound), "character")}.`;
  if (issue.origin === "array") return `Give ${side} ${count(Number(bound), "item")}.`;
  return issue.inclusive ? `Use a number that is ${side} ${String(bound)}.` : undefined;
};
