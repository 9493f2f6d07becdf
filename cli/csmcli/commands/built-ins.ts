import { commandsIn, findCommand } from "@/cli/csmcli/catalog";
import { action } from "@/cli/csmcli/command";
import { toggle } from "@/cli/csmcli/flags";
import { DEFAULT_OUTPUT, FORMATS, OUTPUT_FLAGS, stanza } from "@/cli/csmcli/formats";
import { commandHelp, usage } from "@/cli/csmcli/help";
import { version } from "@/package.json";

const exit = action({
  summary: "Leave interactive mode, or end a script.",
  run({ shell }) {
    shell.hasExited = true;
    return Promise.resolve();
  },
});

export const builtInCommands = {
  exit,

  help: action({
    summary: "List the commands, or explain one.",
    flags: { l: toggle("Show only the syntax."), s: toggle("Show only what it is for.") },
    exclusive: [["l", "s"]],
    operand: { name: "command", help: "The command to explain.", optional: true },
    async run({ flags, arg, shell: { catalog, terminal } }) {
      const asked = arg ? findCommand(catalog, arg) : undefined;
      if (asked && !flags.l && !flags.s) {
        return terminal.print(commandHelp(asked.name, asked.command));
      }
      const commands = commandsIn(catalog)
        .filter(([name]) => !asked || name === asked.name)
        .sort(([one], [other]) => (one < other ? -1 : 1));
      await terminal.print(
        flags.l
          ? commands.flatMap(([name, command]) => usage(name, command))
          : stanza(commands.map(([name, { summary }]) => [name, summary])),
      );
    },
  }),

  quit: exit,

  setoutput: action({
    summary: "Set how later listings look, or show the settings.",
    flags: OUTPUT_FLAGS,
    async run({ flags, shell }) {
      if (Object.keys(flags).length > 0) return void Object.assign(shell.output, flags);
      const { p, r, fmt, hdr, v } = shell.output;
      const headers = ["Paging", "Rows", "Format", "Header", "Verbose"];
      const table = FORMATS.default({ name: "setoutput", headers }, DEFAULT_OUTPUT);
      await shell.terminal.print(table.lines([[p, p === "on" ? `${r}` : "-", fmt, hdr, v]], true));
    },
  }),

  ver: action({
    summary: "Show the version of csmcli.",
    run: ({ shell }) =>
      shell.terminal.print(["Lockstep Command Line Interface (CLI)", `Version: ${version}`]),
  }),
};
