import { action, allRows, type Call } from "@/cli/csmcli/command";
import { missing } from "@/cli/csmcli/failure";
import { parsed, required, text, toggle, wholeNumber, type Flag } from "@/cli/csmcli/flags";
import { unescape } from "@/cli/csmcli/split-words";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { isAction } from "@/server/domain/session-types/commands";
import {
  OPTION_FLAGS,
  OPTIONS,
  type OptionDefinition,
  type OptionName,
} from "@/server/domain/session-types/options";
import { SESSION, SESSIONS } from "./common";
import { settle } from "./settling";
import { choiceFlags, choicesOf, missingChoice } from "./snapshots";

const PROPERTIES = {
  // TPC-R's escapes still stand in a description after the user's own shell has read it.
  desc: parsed("description", "Up to 250 characters.", { expected: "text", parse: unescape }),
  site1loc: text("location", "Where site 1 is. Volumes at another location are then refused."),
  site2loc: text("location", "Where site 2 is."),
  site3loc: text("location", "Where site 3 is."),
};

type LocationFlags = Record<`site${1 | 2 | 3}loc`, string | undefined>;

function locationsOf<Blank>(flags: LocationFlags, blank: Blank) {
  const given = ([1, 2, 3] as const).flatMap((site) => {
    const location = flags[`site${site}loc`];
    return location === undefined ? [] : [[site, location || blank] as const];
  });
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

const valuesOf = (option: OptionDefinition) =>
  "choices" in option ? option.choices.join("|") : `${option.min}-${option.max}`;

const helpOf = (option: OptionDefinition) =>
  `${option.help} The default is ${option.default}${"unit" in option ? ` ${option.unit}` : ""}.`;

/** The server judges the value, since that depends on the session's type. */
function optionFlag(name: string): Flag<string> {
  const [option, other] = [`${name}_h1j2`, name]
    .filter((key): key is OptionName => key in OPTIONS)
    .map((key) => OPTIONS[key]);
  if (!option) throw new Error(`There is no option ${name}.`);
  if (other) {
    const [ds, xiv] = [option, other].map((one) => `(${valuesOf(one)}): ${helpOf(one)}`);
    return text("seconds", `On DS systems ${ds ?? ""} On XIV ${xiv ?? ""}`);
  }
  const [plainName, rolePair] = name.split("_");
  const help = rolePair ? `As -${plainName ?? ""}, for that role pair alone.` : helpOf(option);
  return text(valuesOf(option), help);
}

const OPTION_TABLE = Object.fromEntries(OPTION_FLAGS.map((name) => [name, optionFlag(name)]));

const WAIT_SECONDS = { usual: 3_600, most: 7 * 86_400 };

/** The session comes last on the line, so until it is typed this offers what any session can do. */
async function validActions({ api, arg }: Pick<Call, "api" | "arg">) {
  const sessions = arg ? [{ name: arg }] : await allRows((page) => api.sessions.list.query(page));
  const actions = new Set<string>();
  const seen = new Set<string>();
  for (const session of sessions) {
    const position = "route" in session ? [session.type, session.route, session.state].join() : "";
    if (seen.has(position)) continue;
    seen.add(position);
    const { commands } = await api.sessions.get.query({ name: session.name });
    for (const { action, unavailable } of commands) if (!unavailable) actions.add(action);
  }
  return [...actions];
}

export const sessionCommands = {
  chsess: action({
    summary: "Change the description, locations or options of sessions.",
    notes: 'lssessdetails lists the options that a session has. A location of "" clears it.',
    needs: "operate",
    asks: true,
    flags: { ...PROPERTIES, ...OPTION_TABLE },
    operand: SESSIONS,
    async run({ api, flags, confirm, each, shell }) {
      const options = Object.entries(flags).filter(
        (flag): flag is [string, string] => flag[0] in OPTION_TABLE,
      );
      const change = {
        description: flags.desc,
        locations: locationsOf(flags, null),
        options: options.length > 0 ? Object.fromEntries(options) : undefined,
      };
      await each(async (name) => {
        await confirm(`Change session ${name}?`);
        await shell.say((await api.sessions.update.mutate({ name, ...change })).messages);
      });
    },
  }),

  cmdsess: action({
    summary: "Run a session command, given as an action such as start_h1:h2, suspend or recover.",
    notes:
      "Start returns once copying has begun, and the others once the next state is reached. An action that is not valid now gives IWNC1302E and the valid ones.",
    needs: "operate",
    asks: true,
    flags: {
      action: required(text("action", "One that lssessactions lists, in any case.")),
      ...choiceFlags({
        restorefrom: "restore needs it.",
        priority: "create_snapshot takes it, and the default is 1.",
        newname: "create_snapshot takes it, and the default is SESSION.snap_group_NNNNN.",
      }),
      wait: toggle(
        "Return only once the session has settled: Prepared after a Start, or its first pass copied after a StartGC. Exit 6 if it settles otherwise.",
      ),
      timeout: parsed(
        "seconds",
        `How long -wait waits before it exits 6. The default is ${WAIT_SECONDS.usual}.`,
        wholeNumber(0, WAIT_SECONDS.most),
      ),
    },
    operand: SESSION,
    suggest: { action: validActions },
    async run({ api, flags, arg: name, quiet, confirm, shell }) {
      if (flags.timeout !== undefined && !flags.wait) {
        throw missing("cmdsess", "-wait with -timeout");
      }
      // A script must not restore from whichever group happens to be the newest.
      if (isAction("Restore", flags.action) && flags.restorefrom === undefined) {
        throw missingChoice("cmdsess", "restorefrom", "restore");
      }
      const request = { name, action: flags.action, choices: choicesOf({ flags }) };
      if (quiet && !flags.wait) return api.sessions.run.mutate(request);
      const { prompt, token, next } = await api.sessions.preview.query(request);
      if (prompt) await confirm(prompt);
      // The token voids the answer if the session changes while the question waits.
      const done = await api.sessions.run.mutate(quiet ? request : { ...request, token });
      if (!flags.wait) return done;
      await shell.say(done.messages);
      return { messages: [await settle(api, name, next, flags.timeout ?? WAIT_SECONDS.usual)] };
    },
  }),

  mksess: action({
    summary: "Create a session.",
    needs: "operate",
    flags: { cptype: required(text("type", "One that lscptypes lists.")), ...PROPERTIES },
    operand: { ...SESSION, help: "Its name: up to 250 characters, or 58 for an XIV type." },
    suggest: { cptype: async ({ api }) => (await api.sessions.types.query()).map((t) => t.code) },
    async run({ api, flags, arg: name }) {
      const locations = locationsOf(flags, undefined);
      const settings = { type: flags.cptype.toLowerCase(), description: flags.desc, locations };
      const { messages } = await api.sessions.create.mutate({ name, ...settings });
      const located = Object.entries(locations ?? {}).flatMap(([site, location]) =>
        location ? sessionMessages.located(name, site, location) : [],
      );
      return { messages: [...messages, ...located] };
    },
  }),

  rmsess: action({
    summary: "Delete sessions that are in the Defined state.",
    needs: "operate",
    asks: true,
    operand: SESSIONS,
    async run({ api, confirm, each, shell }) {
      await each(async (name) => {
        await confirm(`Delete session ${name} and its list of copy sets?`);
        await shell.say((await api.sessions.remove.mutate({ name })).messages);
      });
    },
  }),
};
