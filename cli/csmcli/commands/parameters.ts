import { action, listing } from "@/cli/csmcli/command";
import { choice, parsed, required, toggle } from "@/cli/csmcli/flags";
import { settingMessages } from "@/server/domain/messages/settings";

const HEARTBEAT = { name: "consistencyheartbeat", label: "The heartbeat function is set" };

const onOrOff = (value: boolean) => (value ? "on" : "off");

/** The change that each form asks for. */
const FORMS = new Map<string, { heartbeat?: boolean }>([
  ["lsheartbeat", {}],
  ["chheartbeat on", { heartbeat: true }],
  ["chheartbeat off", { heartbeat: false }],
]);

const form = parsed("parameter", "", {
  expected: `one of ${[...FORMS.keys()].join(", ")}`,
  parse: (given) => FORMS.get(given.toLowerCase()),
});

export const parameterCommands = {
  lsparameter: listing({
    summary: "List the server's settings.",
    flags: { parmname: choice([HEARTBEAT.name], "Only this one. There are no others.") },
    rows: async ({ api }) => [{ ...HEARTBEAT, value: (await api.settings.get.query()).heartbeat }],
    columns: {
      "Parameter Name": (parameter) => parameter.label,
      Value: (parameter) => onOrOff(parameter.value),
      "Parm Name": (parameter) => parameter.name,
    },
    short: ["Parameter Name", "Value"],
  }),

  setparameter: action({
    summary: "Turn the Metro Mirror heartbeat on or off, or show it.",
    needs: "administer",
    asks: true,
    // A switch, since the one or two words after it may also come from standard input.
    flags: { parm: required(toggle("Comes before the parameter.")) },
    operand: { name: "parameter", help: `One of: ${[...FORMS.keys()].join(", ")}.`, many: true },
    async run({ api, args, confirm, shell }) {
      const { heartbeat } = form.read(args.join(" "), "parm");
      if (heartbeat !== undefined) {
        await confirm(
          heartbeat
            ? "With the heartbeat on, losing contact with a source system stalls its hosts' writes. Turn it on?"
            : "With the heartbeat off, a lost site may leave Recoverable at Unknown. Turn it off?",
        );
        return api.settings.update.mutate({ heartbeat });
      }
      // An empty change, since TPC-R keeps this form for administrators too.
      const { settings } = await api.settings.update.mutate({});
      await shell.terminal.print([`${HEARTBEAT.label} ${onOrOff(settings.heartbeat)}.`]);
      return { messages: [settingMessages.heartbeatShown()] };
    },
  }),
};
