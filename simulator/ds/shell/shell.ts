import { FLASH_COMMANDS } from "@/simulator/ds/commands/flash";
import { GLOBAL_MIRROR_COMMANDS } from "@/simulator/ds/commands/global-mirror";
import { INVENTORY_COMMANDS } from "@/simulator/ds/commands/inventory";
import { PAIR_COMMANDS } from "@/simulator/ds/commands/pairs";
import { PATH_COMMANDS } from "@/simulator/ds/commands/paths";
import { SESSION_COMMANDS } from "@/simulator/ds/commands/sessions";
import type { Ds, DsArray } from "@/simulator/ds/model";
import { refuse, Refusal } from "@/simulator/ds/refusal";
import type { Reply, Shell } from "@/simulator/system";
import { Call, type Command, type Invocation } from "./call";
import { banner } from "./output";
import { INITIAL_SETTINGS, SETTING_FLAGS, SETTING_NAMES } from "./settings";
import { withFlags, withSettings, type Settings } from "./settings";
import { splitWords } from "./words";

const setenv: Command = {
  values: SETTING_NAMES.join(" "),
  operands: "none",
  run(call) {
    call.settings = withSettings(call.settings, (name) => call.value(name));
  },
};

export const COMMANDS = new Map<string, Command>(
  Object.entries({
    setenv,
    ...INVENTORY_COMMANDS,
    ...PATH_COMMANDS,
    ...PAIR_COMMANDS,
    ...FLASH_COMMANDS,
    ...SESSION_COMMANDS,
    ...GLOBAL_MIRROR_COMMANDS,
  }),
);

/** The DS CLI's command language. */
export class DsShell implements Shell {
  private settings: Settings;
  private awaitingAnswer: [Command, Invocation] | undefined;

  constructor(
    private readonly ds: Ds,
    private readonly array: DsArray,
    profile: Record<string, string>,
  ) {
    this.settings = withSettings(INITIAL_SETTINGS, (name) => profile[name]);
  }

  run(line: string, maxSteps?: number): Reply {
    const asked = this.awaitingAnswer;
    this.awaitingAnswer = undefined;
    const name = asked?.[1].name ?? /\S+/.exec(line)?.[0];
    try {
      if (asked && /^\s*y(es)?\s*$/i.test(line)) return this.perform(...asked, maxSteps);
      if (asked || name === undefined || name.startsWith("#")) return { text: "", exitCode: 0 };

      const command = COMMANDS.get(name) ?? refuse("syntax", "There is no such command.");
      const invocation = parse(command, line);
      if (!command.question || invocation.flags.has("quiet")) {
        return this.perform(command, invocation, maxSteps);
      }
      this.awaitingAnswer = [command, invocation];
      return { text: `CMUC09907W ${name}: ${command.question} [y/n]:`, exitCode: 0, asks: true };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { text: `${error.id} ${name ?? ""}: ${error.message}\n`, exitCode: error.exitCode };
    }
  }

  private perform(command: Command, invocation: Invocation, maxSteps?: number): Reply {
    const settings = withFlags(this.settings, invocation.flags);
    const call = new Call(this.ds, this.array, settings, invocation, maxSteps);
    command.run(call);
    if (command === setenv) this.settings = call.settings;
    else if (settings.banner === "on") call.lines.unshift(banner(this.array.image));
    return { text: call.lines.map((text) => `${text}\n`).join(""), exitCode: call.exitCode };
  }
}

function parse(command: Command, line: string): Invocation {
  const [name = "", ...words] = splitWords(line) ?? refuse("syntax", "A quote is not closed.");
  const switches = `${command.switches ?? ""} ${command.question ? "quiet" : ""}`.split(" ");
  const values = [...(command.values?.split(" ") ?? []), ...SETTING_FLAGS];
  const flags = new Map<string, string>();
  const operands = [];

  const rest = words.values();
  for (const word of rest) {
    const flag = /^-(.+)/.exec(word)?.[1];
    if (flag === undefined) operands.push(word);
    else if (flags.has(flag)) refuse("syntax", `The flag ${word} is given twice.`);
    else if (values.includes(flag)) {
      flags.set(flag, rest.next().value ?? refuse("syntax", `The flag ${word} needs a value.`));
    } else if (switches.includes(flag) || flag === "fullid") flags.set(flag, "");
    else refuse("syntax", `The flag ${word} is not valid for this command.`);
  }

  if (command.operands === "none" && operands.length > 0) {
    refuse("syntax", `"${operands.join(" ")}" is not expected.`);
  }
  if (command.operands === "required" && operands.length === 0) {
    refuse("syntax", "The IDs to act on are missing.");
  }
  return { name, flags, operands };
}
