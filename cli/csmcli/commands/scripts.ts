import { action } from "@/cli/csmcli/command";
import { writeBytes } from "@/cli/csmcli/files";
import { parsed, text } from "@/cli/csmcli/flags";
import { lineOf } from "@/cli/csmcli/shell";
import { SESSIONS } from "./common";
import { confirmReplacing, REPLACING } from "./prompts";

const replacements = (help: string) =>
  parsed("old=new,...", help, {
    expected: "pairs such as old=new, with commas between them",
    parse(given) {
      const pairs = given.split(",").map((pair) => pair.split("=").map((side) => side.trim()));
      if (pairs.some((sides) => sides.length !== 2)) return undefined;
      return pairs.map(([from = "", to = ""]) => ({ from, to }));
    },
  });

export const scriptCommands = {
  exportscript: action({
    summary: "Write sessions, with their options and copy sets, as a script for csmcli -script.",
    notes: "The script starts nothing. A mapping that matches nothing is refused.",
    needs: "view",
    asks: true,
    flags: {
      file: text("path", REPLACING),
      systems: replacements("Put other systems, or other LSSs, in the place of these IDs."),
      names: replacements("Replace text in the names of sessions, and of SVC and XIV volumes."),
    },
    operand: { ...SESSIONS, help: "Only these sessions.", optional: true },
    async run({ api, flags: { file, systems, names }, args: sessions, confirm, shell }) {
      const { script, messages } = await api.sessions.script.query({ sessions, systems, names });
      if (file === undefined) {
        await shell.terminal.print([script.trimEnd()]);
        // Standard output holds only the script, so that it can be redirected.
        for (const message of messages.slice(1)) shell.terminal.printError(lineOf(message));
        return undefined;
      }
      await confirmReplacing(confirm, file);
      await writeBytes(file, Buffer.from(script));
      return { messages };
    },
  }),
};
