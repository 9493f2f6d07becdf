import type { Catalog } from "@/cli/csmcli/catalog";
import { LISTING_FLAGS, type Command } from "@/cli/csmcli/command";
import {
  describeFlags,
  facts,
  parameters,
  programUsage,
  usage,
  type Parameter,
} from "@/cli/csmcli/help";
import { PROGRAM_FLAGS } from "@/cli/csmcli/settings";
import { block, code, table } from "@/server/domain/markdown";

const parameterTable = (all: Parameter[]) =>
  all.length === 0
    ? []
    : table(
        ["Parameter", "Meaning"],
        all.map(([spelling, help]) => [code(spelling), help]),
      );

const section = ([name, command]: [string, Command]) => [
  `### ${name}`,
  [command.summary, command.notes ?? []].flat().join(" "),
  block(usage(name, command)),
  parameterTable(parameters(command)),
  facts(command),
];

/** The text of docs/csmcli-reference.md. */
export function reference({ groups }: Catalog): string {
  const links = (commands: object) => Object.keys(commands).map((name) => `[${name}](#${name})`);
  const parts = [
    "# csmcli reference",
    "<!-- Generated from cli/csmcli/commands. To update it: npx vitest run cli/csmcli/reference -u -->",
    "[csmcli.md](csmcli.md) explains signing in, scripts, output and exit codes.",
    table(
      ["Topic", "Commands"],
      Object.entries(groups).map(([heading, commands]) => [heading, links(commands).join(", ")]),
    ),
    "## The program",
    block(programUsage()),
    parameterTable(describeFlags(PROGRAM_FLAGS)),
    "## Listing flags",
    parameterTable(describeFlags(LISTING_FLAGS)),
    ...Object.entries(groups).flatMap(([heading, commands]) => [
      `## ${heading}`,
      ...Object.entries(commands).flatMap(section),
    ]),
  ];
  return `${parts.flat().join("\n\n")}\n`;
}
