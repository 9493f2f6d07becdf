import type { Identity } from "@/server/domain/storage";
import { message } from "./message";

/** What csmcli says by itself, without the server. */
export const csmcliMessages = {
  listed: message(
    "IWNL6001I",
    (rows: number, milliseconds: number) => `Rows listed: ${rows}, in ${milliseconds} ms.`,
  ),
  sessionShown: message("IWNR1500I", (name: string) => `Session ${name} is shown above.`),
  written: message("IWNL6009I", (path: string) => `${path} was written.`),
  settled: message("IWNL6010I", (name: string, state: string) => `Session ${name} is ${state}.`),
  passwordReplaced: message(
    "IWNL6011I",
    (path: string, token: string) =>
      `The password in ${path} was replaced by the API token "${token}", which rmtoken revokes.`,
  ),
  /** @remedy Let csmcli write to that folder, or put a token from mktoken in the file as token=. */
  passwordKept: message(
    "IWNL6012W",
    (path: string, cause: string) =>
      `The password in ${path} could not be replaced by an API token, and is still there. ${cause}`,
  ),
  deviceShown: message("IWNC4103I", (id: string) => `Storage system ${id} is shown above.`),

  unknownCommand: message(
    "IWNL6020E",
    (name: string) => `There is no command ${name}. Enter help for a list.`,
  ),
  unknownFlag: message(
    "IWNL6021E",
    (command: string, flag: string) => `${command} has no flag ${flag}. See ${command} -help.`,
  ),
  /** @remedy Give it once. */
  repeatedFlag: message("IWNL6022E", (flag: string) => `-${flag} is given more than once.`),
  /** @remedy Put the value after the flag. */
  missingValue: message(
    "IWNL6023E",
    (flag: string, value: string) => `-${flag} needs a value: ${value}.`,
  ),
  /** @remedy Give such a value. */
  badValue: message(
    "IWNL6024E",
    (flag: string, given: string, expected: string) =>
      `-${flag} takes ${expected}, not "${given}".`,
  ),
  notANumber: message(
    "IWNL6039E",
    (what: string, given: string) =>
      `"${given}" is not the number of a ${what}. Give its ID from the listing.`,
  ),
  missing: message(
    "IWNL6025E",
    (command: string, what: string) => `${command} needs ${what}. See ${command} -help.`,
  ),
  tooManyArguments: message(
    "IWNL6026E",
    (command: string, takes: string, given: number) =>
      `${command} takes ${takes}, but got ${given}. Put quotation marks around a value that has spaces.`,
  ),
  /** @remedy Give only one of them. */
  exclusiveFlags: message(
    "IWNL6027E",
    (flags: string[]) => `-${flags.join(" and -")} cannot be used together.`,
  ),
  /** @remedy Close it. Inside a quoted value, put a backslash before the same mark. */
  openQuote: message("IWNL6028E", (mark: string) => `A quotation mark (${mark}) is not closed.`),
  lineTooLong: message(
    "IWNL6034E",
    (limit: string) => `The line is longer than ${limit}. Split it into several commands.`,
  ),
  /** @remedy Put the arguments on the line. */
  dashNotSingleShot: message(
    "IWNL6029E",
    () => "A dash reads arguments from standard input only in single-shot mode.",
  ),
  /** @remedy Check the command that feeds the pipe. */
  emptyInput: message(
    "IWNL6030E",
    (argument: string) => `Standard input holds no ${argument}, so nothing was done.`,
  ),
  /** @cause A command follows -script. */
  scriptAndCommand: message("IWNL6031E", () => "Give either -script or a command, not both."),
  /** @remedy Correct it there. */
  badSetting: message(
    "IWNL6032E",
    (source: string, given: string, expected: string) =>
      `${source} is "${given}", but must be ${expected}.`,
  ),
  /** @remedy Give both addresses, or one user name and port. */
  moreThanAddresses: message(
    "IWNL6033E",
    () => "Two user names or ports were given, but -ip has only one address.",
  ),

  unreachable: message(
    "IWNL6040E",
    (address: string, cause: string) =>
      `Lockstep cannot be reached at ${address}: ${cause}. Check -server and -port, and that the server is running.`,
  ),
  untrusted: message(
    "IWNL6041E",
    (address: string, cause: string, caFile: string | undefined) =>
      `The certificate of ${address} is not trusted${caFile ? ` by ${caFile}` : ""} (${cause}). Set LOCKSTEP_CA_FILE to a copy of tls/ca.pem from that server's data folder.`,
  ),
  wrongName: message(
    "IWNL6042E",
    (address: string, names: string) =>
      `The certificate of ${address} is for other names (${names}). Give one of them as -server.`,
  ),
  /** @remedy See how it ended with showsess, or in the event log. */
  connectionLost: message(
    "IWNL6043E",
    (address: string, cause: string) =>
      `The connection to ${address} was lost before it answered (${cause}). The command may have been carried out: check before you repeat it.`,
  ),
  notLockstep: message(
    "IWNL6044E",
    (address: string) => `${address} does not answer as Lockstep does over HTTPS. Check -port.`,
  ),
  noCredentials: message(
    "IWNL6045E",
    (what: string, flag: string, file: string) => `No ${what} was given. Use ${flag}, or ${file}.`,
  ),
  notACertificate: message(
    "IWNL6046E",
    (path: string) =>
      `${path} holds no PEM certificate. Use a copy of tls/ca.pem from the server's data folder.`,
  ),

  /** @remedy If it is to be done, repeat the command and answer y. */
  declined: message("IWNL6051E", () => "The answer was no, so nothing was done."),
  unanswered: message(
    "IWNL6052E",
    () => "The question got no yes or no, so nothing was done. Use -quiet to answer yes.",
  ),
  /**
   * @remedy Repeat the command, and enter it. Without a terminal, it is a line of standard input.
   */
  noPassword: message(
    "IWNL6053E",
    (user: string) => `No password was given for ${user}, so nothing was done.`,
  ),
  /** @remedy Check the path, its permissions and the space on its disk. */
  fileFailed: message(
    "IWNL6054E",
    (path: string, verb: "read" | "written", cause: string) =>
      `${path} cannot be ${verb}: ${cause}.`,
  ),
  /** @remedy Put right the error before this one. The earlier lines have been carried out. */
  scriptStopped: message(
    "IWNL6055E",
    (path: string, line: number) => `The script ${path} stopped at line ${line}.`,
  ),
  /** @remedy Check the ID with the matching ls command. */
  notFound: message("IWNL6056E", (what: string, id: string) => `There is no ${what} ${id}.`),
  ambiguousAddress: message(
    "IWNL6057E",
    (address: string, how: string) =>
      `More than one connection is at ${address}. Pick one with ${how}. The console shows their ports.`,
  ),
  sharedConsole: message(
    "IWNL6058E",
    (system: string, hmc: string) =>
      `${system} shares ${hmc} with other systems. To remove them all, use rmmc.`,
  ),
  identityChanged: message(
    "IWNL6060E",
    (name: string, { kind, fingerprint, description }: Identity) =>
      `${name} shows a new ${kind}: ${fingerprint} (${description}). It was sent no credentials. If it is the system's own, give it as -fingerprint.`,
  ),
  notSettled: message(
    "IWNL6061E",
    (name: string, state: string, seconds: number, wanted: string) =>
      `Session ${name} is still ${state} after ${seconds} s, and has yet to settle as ${wanted}. The command carries on. Follow it with showsess.`,
  ),
  /** @remedy Put right what the reason names, and repeat the command. */
  settledOtherwise: message(
    "IWNL6062E",
    (name: string, state: string, wanted: string, reason: string) =>
      `Session ${name} is ${state}, and did not settle as ${wanted}. ${reason}`,
  ),
  /** @remedy Repeat the command, and type the same one twice. */
  passwordsDiffer: message("IWNL6063E", () => "The two passwords differ, so nothing was done."),
  /** @remedy Report it, with the command and the output of ver. */
  unexpected: message("IWNL6059E", (cause: string) => `csmcli met an unexpected error: ${cause}`),
};
