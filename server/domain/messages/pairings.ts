import type { Pairing, SystemPair } from "@/server/domain/paths/pairings";
import type { PortPair } from "@/server/domain/storage";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";
import { portsNamed } from "./paths";

const SHOWN_LENGTH = 60;

function quoted(text: string) {
  const shown = text.slice(0, SHOWN_LENGTH).replace(/\p{C}/gu, "\uFFFD");
  return `"${shown}${text.length > SHOWN_LENGTH ? "…" : ""}"`;
}

const pairingOf = ({ first, second }: SystemPair) => `port pairing of ${first} and ${second}`;

export const pairingMessages = {
  saved: message(
    "IWNL7101I",
    (pairing: Pairing, before?: PortPair[]) =>
      `The ${pairingOf(pairing)} is ${portsNamed(pairing.ports)} from the next Start.${before ? ` It was ${portsNamed(before)}.` : ""}`,
  ),
  removed: message(
    "IWNL7102I",
    (pairing: Pairing) =>
      `The ${pairingOf(pairing)} (${portsNamed(pairing.ports)}) was removed. Their paths stay as they are.`,
  ),
  imported: message(
    "IWNL7103I",
    (added: number, changed: number, same: number) =>
      `${count(added, "port pairing")} added, ${changed} changed, and ${same} already stored.`,
  ),
  exported: message("IWNL7104I", (amount: number) => `${count(amount, "port pairing")} exported.`),
  /** @remedy Correct them, and import the file again. */
  linesSkipped: message(
    "IWNL7110W",
    (lines: number[]) =>
      `${lines.length === 1 ? "Line" : "Lines"} ${listed(lines.map(String))} could not be read, and changed nothing.`,
  ),
  unknownSystems: message(
    "IWNL7111W",
    (systems: string[]) =>
      `Lockstep has no connection to ${listed(systems)}. Check the serial number: a pairing has no effect until both of its systems are added.`,
  ),
  /** @remedy Correct that line. */
  notSystems: message(
    "IWNL7120E",
    (line: number, text: string) =>
      `Line ${line} starts with ${quoted(text)}, not with two storage systems such as 2107.AAA11:2107.BBB21. The machine types are 2107, 1750 and 2105.`,
  ),
  notPorts: message(
    "IWNL7121E",
    (line: number, text: string) =>
      `Line ${line} has ${quoted(text)}, which is not two ports such as 0x0010:0x0110. Start a remark with #.`,
  ),
  portCount: message(
    "IWNL7122E",
    (line: number, amount: number, limit: number) =>
      `Line ${line} has ${count(amount, "port pair")}. Give 1 to ${limit}.`,
  ),
  /** @remedy Put a line in it for each pair of systems. */
  noneInFile: refusal("IWNL7130E", "invalid", () => "The file has only comments and blank lines."),
  /** @remedy Check that it is the right file. */
  fileTooLarge: refusal(
    "IWNL7131E",
    "invalid",
    (kibibytes: number) => `The file is larger than ${kibibytes} KiB, the limit for port pairings.`,
  ),
  tooMany: refusal(
    "IWNL7132E",
    "conflict",
    (limit: number) => `At most ${count(limit, "port pairing")} can be stored. Remove some first.`,
  ),
  /** @remedy Check the two systems against the list of pairings. */
  notFound: refusal(
    "IWNL7133E",
    "not-found",
    (systems: SystemPair) => `There is no ${pairingOf(systems)}.`,
  ),
};
