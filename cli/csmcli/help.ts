import type { Permission } from "@/server/domain/access";
import type { Catalog } from "./catalog";
import { LISTING_FLAGS, type Command } from "./command";
import { toggle, type Flag, type Flags } from "./flags";
import { stanza } from "./formats";
import type { Operand } from "./parse";
import { PROGRAM_FLAGS } from "./settings";

const WIDTH = 100;

/** Every command takes it, but help shows it only where there is a question to skip. */
const QUIET = toggle("Answer yes to every question.");

/** With those that every command takes. The guide's -f is another name for -quiet. */
export const allFlagsOf = ({ isListing, flags }: Command): Flags => ({
  quiet: QUIET,
  f: QUIET,
  ...(isListing && LISTING_FLAGS),
  ...flags,
});

const WHO_MAY: Record<Permission, string> = {
  view: "Administrator, Operator, Monitor",
  operate: "Administrator, Operator",
  administer: "Administrator",
};

const spell = (name: string, { value }: Flag) => (value ? `-${name} ${value}` : `-${name}`);
const spellOperand = ({ name, many }: Operand) => `${name}${many ? "..." : ""} | -`;
const ownFlags = ({ asks, flags }: Command): Flags => ({ ...(asks && { quiet: QUIET }), ...flags });

const flagUsage = (flags: Flags) =>
  Object.entries(flags).map(([name, flag]) =>
    flag.required ? spell(name, flag) : `[${spell(name, flag)}]`,
  );

/** Fills lines with parts that are never split. */
function fill(parts: string[], width: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.at(-1);
    if (last === undefined || last.length + part.length >= width) lines.push(part);
    else lines[lines.length - 1] = `${last} ${part}`;
  }
  return lines;
}

const paragraph = (text: string) => fill(text.split(" "), WIDTH);
const hang = (parts: string[]) =>
  fill(parts, WIDTH - 4).map((line, at) => (at === 0 ? line : `    ${line}`));

export function usage(name: string, command: Command): string[] {
  const { operand, isListing } = command;
  return hang([
    name,
    ...(isListing ? ["[listing flags]"] : []),
    ...flagUsage(ownFlags(command)),
    ...(operand ? [operand.optional ? `[${spellOperand(operand)}]` : spellOperand(operand)] : []),
  ]);
}

export type Parameter = readonly [spelling: string, help: string];

export const describeFlags = (flags: Flags): Parameter[] =>
  Object.entries(flags).map(([name, flag]) => [spell(name, flag), flag.help]);

export const parameters = (command: Command): Parameter[] => [
  ...describeFlags(ownFlags(command)),
  ...(command.operand ? [[command.operand.name, command.operand.help] as const] : []),
];

/** Who may run it and what it shows, as sentences. */
export function facts({ needs, columns }: Command): string[] {
  const hasMore = columns && columns.all.length > columns.short.length;
  return [
    ...(columns ? [`Shows: ${columns.short.join(", ")}.`] : []),
    ...(hasMore ? [`With -l: ${columns.all.join(", ")}.`] : []),
    ...(needs ? [`Roles: ${WHO_MAY[needs]}.`] : []),
  ];
}

const explain = (all: Parameter[]) =>
  all.flatMap(([spelling, help]) => [
    `  ${spelling}`,
    ...fill(help.split(" "), WIDTH - 6).map((line) => `      ${line}`),
  ]);

const sections = (all: string[][]) =>
  all.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);

export const commandHelp = (name: string, command: Command) =>
  sections([
    paragraph([command.summary, command.notes ?? []].flat().join(" ")),
    usage(name, command),
    explain(parameters(command)),
    command.isListing ? ["Listing flags:", ...explain(describeFlags(LISTING_FLAGS))] : [],
    facts(command).flatMap(paragraph),
  ]);

export const programUsage = () => hang(["csmcli", ...flagUsage(PROGRAM_FLAGS), "[command]"]);

export const programHelp = ({ groups }: Catalog) =>
  sections([
    programUsage(),
    explain(describeFlags(PROGRAM_FLAGS)),
    ...Object.entries(groups).map(([heading, commands]) => [
      `${heading}:`,
      ...stanza(
        Object.entries(commands).map(([name, { summary }]) => [`  ${name}`, summary]),
        2,
      ),
    ]),
    ["With no command, csmcli prompts for them. For one command's help: csmcli COMMAND -help"],
  ]);
