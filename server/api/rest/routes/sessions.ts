import { z } from "zod";
import { isSame, json, oneOf, optional } from "@/server/api/rest/fields";
import { action, listing, reading } from "@/server/api/rest/route";
import { ALL } from "@/server/api/rest/rows";
import { TYPE_CODES } from "@/server/api/rest/session-types";
import * as shapes from "@/server/api/rest/shapes";
import { restMessages } from "@/server/domain/messages/rest";
import { serverMessages } from "@/server/domain/messages/server";
import { sessionMessages } from "@/server/domain/messages/sessions";
import type { Measure } from "@/server/domain/rpo/history";
import { isAction } from "@/server/domain/session-types/commands";
import { OPTIONS, type OptionName } from "@/server/domain/session-types/options";
import { exportInput } from "@/server/services/rpo/inputs";
import { exportHistory } from "@/server/services/rpo/reports";
import { runCommand } from "@/server/services/sessions/commands";
import { createInput, runInput, sessionInput } from "@/server/services/sessions/inputs";
import { getSession, listSessionViews } from "@/server/services/sessions/listings";
import { listPairs } from "@/server/services/sessions/pairs";
import { createSession, deleteSession, updateSession } from "@/server/services/sessions/settings";

const { name } = sessionInput.shape;
const { rolePair: rolepair, start: starttime, end: endtime } = exportInput.shape;
const { description } = createInput.shape;

/** These stand where a session's name would, and win. */
const RESERVED_NAMES = ["short", "byvolgroup", "scheduledtasks"];

const optionChanges = z.array(
  z.object({
    type: z.string().max(64),
    properties: z.tuple([z.object({ value: z.union([z.string().max(64), z.number()]) })]),
  }),
);

const history = (word: string, measure: Measure, what: string) =>
  action(`PUT /sessions/{name}/${word}/{rolepair}`, {
    summary: `Export ${what} between two days (yyyy-mm-dd, UTC). The result has the file as \`csv\`.`,
    needs: "view",
    stores: false,
    fields: { name, rolepair, starttime, endtime },
    async run(context, { name: session, rolepair: rolePair, starttime: start, endtime: end }) {
      const request = { session, rolePair, measure, start, end };
      const { messages, fileName, file } = await exportHistory(context, request);
      return { messages, more: { filename: fileName, csv: file.toString() } };
    },
  });

export const sessionRoutes = [
  listing("GET /sessions", {
    summary: "Every session, in full.",
    needs: "view",
    run: async (context) => (await listSessionViews(context)).map(shapes.longSession),
  }),
  listing("GET /sessions/short", {
    summary: "Every session's state and status.",
    needs: "view",
    run: async (context) => (await listSessionViews(context)).map(shapes.shortSession),
  }),
  reading("GET /sessions/{name}", {
    summary: "A session, with its sites, role pairs and commands.",
    needs: "view",
    fields: { name },
    run: async (context, input) => shapes.longSession(await getSession(context, input)),
  }),
  action("PUT /sessions/{name}", {
    summary: "Create a session. IWNR1019E if it exists.",
    needs: "operate",
    fields: { name: createInput.shape.name, type: oneOf(TYPE_CODES), description },
    run(context, input) {
      if (RESERVED_NAMES.includes(input.name)) throw restMessages.reservedName(input.name);
      return createSession(context, input);
    },
  }),
  action("DELETE /sessions/{name}", {
    summary: "Delete a Defined session. IWNR1024E if there is none.",
    needs: "operate",
    fields: { name },
    run: deleteSession,
  }),
  action("POST /sessions/{name}", {
    summary: "Run a command, such as `Start H1->H2`. It answers as `cmdsess -quiet` does.",
    needs: "operate",
    fields: { name, cmd: runInput.shape.action, restorefrom: optional(name) },
    run(context, { name, cmd, restorefrom: restoreFrom }) {
      // A script must not restore from whichever group happens to be the newest.
      if (isAction("Restore", cmd) && restoreFrom === undefined) {
        throw serverMessages.invalidInput(
          "restorefrom: Restore needs the name of a snapshot group.",
        );
      }
      return runCommand(context, {
        name,
        action: cmd,
        choices: restoreFrom === undefined ? undefined : { restoreFrom },
      });
    },
  }),
  action("POST /sessions/{name}/description", {
    summary: "Change its description.",
    needs: "operate",
    fields: { name, description: description.unwrap() },
    run: updateSession,
  }),
  listing("GET /sessions/{name}/availablecommands", {
    summary: "The commands that are valid now.",
    needs: "view",
    fields: { name },
    run: async (context, input) =>
      shapes.commandsOf(await getSession(context, input)).map(({ label }) => label),
  }),
  listing("GET /sessions/{name}/options", {
    summary: "Its options, with the values that each may have.",
    needs: "view",
    fields: { name },
    run: async (context, input) =>
      Object.entries((await getSession(context, input)).options).map(([type, value]) => {
        return { type, properties: [{ value }], ...OPTIONS[type as OptionName] };
      }),
  }),
  action("PUT /sessions/{name}/options", {
    summary: 'Change options: `[{"type": "rmreserves", "properties": [{"value": "yes"}]}]`.',
    needs: "operate",
    fields: { name, options: json.pipe(optionChanges) },
    run(context, { name, options }) {
      const values = options.map(({ type, properties }) => [type, properties[0].value] as const);
      return updateSession(context, { name, options: Object.fromEntries(values) });
    },
  }),
  reading("GET /sessions/{name}/sequences/{rolepair}", {
    summary: "A role pair, such as H1-H2.",
    needs: "view",
    fields: { name, rolepair },
    async run(context, input) {
      const { name, rolePairs } = await getSession(context, input);
      const found = rolePairs.find((one) => isSame(one.name, input.rolepair));
      if (found) return shapes.sequence(found);
      const known = rolePairs.map((one) => one.name);
      throw sessionMessages.noSuchRolePair(name, input.rolepair, known);
    },
  }),
  listing("GET /sessions/{name}/pairs/{rolepair}", {
    summary: "The pairs of a role pair.",
    needs: "view",
    fields: { name, rolepair },
    run: async (context, { name, rolepair: rolePair }) =>
      (await listPairs(context, { ...ALL, name, rolePair })).rows.map(shapes.pair),
  }),
  history("getrpohistory", "rpo", "a Global Mirror's RPO"),
  history("exportlssooshistory", "tracks", "each LSS's out-of-sync tracks"),
];
