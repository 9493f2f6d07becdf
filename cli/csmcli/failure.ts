import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { toMessage, type Message, type Refusal } from "@/server/domain/messages/message";

export const EXIT_CODES = {
  syntax: 2,
  connection: 3,
  server: 4,
  authentication: 5,
  application: 6,
} as const;

export type FailureKind = keyof typeof EXIT_CODES;

/** Ends a command with a message on standard error and one of TPC-R's exit codes. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly said: Message,
  ) {
    super(said.text);
  }
}

/** A command line that lacks something. */
export const missing = (command: string, what: string) =>
  new Failure("syntax", csmcliMessages.missing(command, what));

/** One of the server's refusals, where csmcli can tell without asking. */
export const refused = (refusal: Refusal) => new Failure("application", toMessage(refusal));

export const fileFailure = (path: string, verb: "read" | "written", cause: string) =>
  new Failure("application", csmcliMessages.fileFailed(path, verb, cause));

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was reset",
  ENOTFOUND: "the name is not known",
};

export const codeOf = (error: unknown) =>
  error instanceof Error && "code" in error ? String(error.code) : "";

/** A system error in plain words. */
export const causeOf = (error: unknown) =>
  CAUSES[codeOf(error)] ??
  (error instanceof Error ? error.message || codeOf(error) : String(error));
