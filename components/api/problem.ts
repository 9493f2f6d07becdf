import { isTRPCClientError } from "@trpc/client";
import { AwaitingApproval } from "@/server/domain/messages/approvals";
import { Refusal } from "@/server/domain/messages/message";
import type { AppRouter } from "@/server/api/trpc/router";

/** Any failure, as the console shows it. */
export interface Problem {
  text: string;
  id?: string;
  /** tRPC's name for the kind of failure. Absent when the server did not answer. */
  code?: string;
  /** What is wrong with each input, by name. */
  fields: Partial<Record<string, string>>;
}

const NO_ANSWER = "The Lockstep server did not answer. Check that it is running, then try again.";

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) {
    const { message: text, id, field } = error;
    return { text, id, fields: field ? { [field]: text } : {} };
  }
  if (!isTRPCClientError<AppRouter>(error)) {
    return { text: error instanceof Error ? error.message : String(error), fields: {} };
  }
  if (!error.data) return { text: NO_ANSWER, fields: {} };
  const { messageId, code, fields } = error.data;
  return { text: error.message, id: messageId, code, fields };
}

export const isAwaitingApproval = (error: unknown) => problemOf(error).id === AwaitingApproval.ID;
