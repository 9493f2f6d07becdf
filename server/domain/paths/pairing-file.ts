/** TPC-R's portpairings.csv: `2107.AAA11:2107.BBB21,0x0010:0x0110,0x0230:0x0330` on each line. */
import { commentLine } from "@/server/domain/csv/comment";
import { decodeText } from "@/server/domain/csv/decode";
import { RowReader } from "@/server/domain/csv/rows";
import { fileMessages } from "@/server/domain/messages/files";
import type { Message } from "@/server/domain/messages/message";
import { pairingMessages } from "@/server/domain/messages/pairings";
import type { PortPair } from "@/server/domain/storage";
import type { Work } from "@/server/domain/work";
import { bySystemPair, MAX_PAIRING_FILE_KIB, MAX_PAIRINGS } from "./pairings";
import { portsFrom, systemPairKey, type Pairing } from "./pairings";
import { distinctPorts, hexPort, machineOf, MAX_PORT_PAIRS } from "./ports";
import { parseMachine, parsePort, samePorts } from "./ports";

/** It has either a pairing or a problem. */
export interface PairingLine {
  line: number;
  pairing?: Pairing;
  problem?: Message;
}

export function* readPairingFile(bytes: Buffer): Work<PairingLine[]> {
  if (bytes.length > MAX_PAIRING_FILE_KIB * 1024) {
    throw pairingMessages.fileTooLarge(MAX_PAIRING_FILE_KIB);
  }
  const reader = new RowReader(yield* decodeText(bytes));
  const lines: PairingLine[] = [];
  while ((yield* reader.peek()) !== undefined) {
    if (lines.length === MAX_PAIRINGS) throw fileMessages.tooManyRows(MAX_PAIRINGS);
    const { line, cells } = reader.take();
    lines.push(readLine(line, wordsIn(cells)));
  }
  if (lines.length === 0) throw pairingMessages.noneInFile();
  return lines;
}

/** No header names the delimiter, and no value can hold one or a quote, so any of them will do. */
const wordsIn = (cells: string[]) =>
  cells
    .join(" ")
    .replace(/#.*/s, "")
    .replace(/[\s,;|"]+/g, " ")
    .replace(/ ?: ?/g, ":")
    .trim()
    .split(" ");

function twoOf(word: string, parse: (text: string) => string | undefined) {
  const [one, other, ...more] = word.split(":").map(parse);
  return one && other && more.length === 0 ? ([one, other] as const) : undefined;
}

function readLine(line: number, [opening = "", ...words]: string[]): PairingLine {
  const systems = twoOf(opening.replace(/\b(DS\d{4}|ESS):BOX:/gi, ""), parseMachine);
  if (!systems) return { line, problem: pairingMessages.notSystems(line, opening) };
  const named: PortPair[] = [];
  for (const word of words) {
    const ends = twoOf(word, parsePort);
    if (!ends) return { line, problem: pairingMessages.notPorts(line, word) };
    named.push({ source: ends[0], target: ends[1] });
  }
  const ports = distinctPorts(named);
  if (ports.length === 0 || ports.length > MAX_PORT_PAIRS) {
    return { line, problem: pairingMessages.portCount(line, ports.length, MAX_PORT_PAIRS) };
  }
  return { line, pairing: { first: systems[0], second: systems[1], ports } };
}

export interface JudgedLine extends PairingLine {
  verdict: "new" | "changed" | "same" | "overridden" | "error";
  /** The stored ports that a changed line replaces. */
  before?: PortPair[];
}

/** What each line would do to the stored pairings. As in TPC-R, the last of two duplicates wins. */
export function judgeLines(lines: PairingLine[], stored: readonly Pairing[]): JudgedLine[] {
  const existing = bySystemPair(stored);
  const winners = bySystemPair(lines.flatMap(({ pairing }) => pairing ?? []));
  return lines.map((line) => {
    const { pairing } = line;
    if (!pairing) return { ...line, verdict: "error" };
    if (winners.get(systemPairKey(pairing)) !== pairing) return { ...line, verdict: "overridden" };
    const old = existing.get(systemPairKey(pairing));
    if (!old) return { ...line, verdict: "new" };
    const before = portsFrom(old, pairing.first);
    if (samePorts(before, pairing.ports)) return { ...line, verdict: "same" };
    return { ...line, verdict: "changed", before };
  });
}

export function writePairingFile(pairings: readonly Pairing[]): string {
  const lines = pairings.map(({ first, second, ports }) =>
    [
      `${machineOf(first)}:${machineOf(second)}`,
      ...ports.map(({ source, target }) => `${hexPort(source)}:${hexPort(target)}`),
    ].join(","),
  );
  return `${[commentLine(" Two storage systems and then their port pairs"), ...lines].join("\n")}\n`;
}
