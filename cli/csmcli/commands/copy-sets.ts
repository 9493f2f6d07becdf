import { action, listing, pages, properties, type Call } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import { readBytes, writeBytes } from "@/cli/csmcli/files";
import { parsed, required, text, toggle, wholeNumber, type Flag } from "@/cli/csmcli/flags";
import type { Report, RowChoice } from "@/server/domain/copy-sets/report";
import { MAX_FILE_BYTES, MAX_ROWS } from "@/server/domain/csv/limits";
import { familyOf, parseVolumeId, volumeAfter } from "@/server/domain/ids";
import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { severityOf } from "@/server/domain/messages/message";
import { ROLES, siteOf, type Role } from "@/server/domain/roles";
import { notFound, SESSION, VOLUME_BY_NAME } from "./common";
import { confirmReplacing, REPLACING } from "./prompts";

const ROLE_KINDS: Record<string, string> = {
  H: "Host",
  T: "Target",
  I: "Intermediate",
  J: "Journal",
};
const describeRole = (role: Role) =>
  `${ROLE_KINDS[role.charAt(0)] ?? ""} volume at site ${siteOf(role)}`;
const flagOf = (role: Role) => role.toLowerCase() as Lowercase<Role>;

const H1 = text("volume_id", `The H1 volume, which identifies the copy set. ${VOLUME_BY_NAME}`);
const ROLE_FLAGS = Object.fromEntries(
  ROLES.map((role) => [flagOf(role), text("volume_id", `${describeRole(role)}.`)]),
) as Record<Lowercase<Role>, Flag<string>>;

const EVERY_ROW = { limit: MAX_ROWS };

async function messagesOf(report: Report) {
  // Loaded only here, since it brings zod with it.
  const { rowsAsMessages } = await import("@/server/domain/copy-sets/report");
  return { rows: rowsAsMessages(report), outcome: report.messages };
}

/** Asks only when the check warns: of a shared volume or LSS pair, or of a copy that starts at once. */
async function confirmWarnings(
  { quiet, confirm, shell }: Pick<Call, "quiet" | "confirm" | "shell">,
  check: (choice: Partial<RowChoice>) => Promise<Report>,
) {
  if (quiet) return;
  const report = await check({ verdicts: ["warning"], limit: 20 });
  const { rows, outcome } = await messagesOf(report);
  const warnings = [...rows, ...outcome].filter((message) => severityOf(message) === "warning");
  if (warnings.length === 0 || report.counts.valid + report.counts.warning === 0) return;
  await shell.say(warnings);
  await confirm(`Add to session ${report.session} all the same?`);
}

function countedUp(first = "", steps: number) {
  if (steps === 0) return first;
  const id = parseVolumeId(first);
  const next = id && familyOf(id) === "ds" && volumeAfter(id, steps);
  if (next) return next;
  const expected = "the ID of a DS volume, with room in its LSS for the count";
  throw new Failure("syntax", csmcliMessages.badValue("count", first, expected));
}

const ASKS_ON_WARNING =
  "It asks first if there is a warning, such as that the session is copying and the new targets are overwritten at once.";

export const copySetCommands = {
  exportcsv: action({
    summary: "Write a session's copy sets as CSV.",
    needs: "view",
    asks: true,
    flags: { file: text("path", REPLACING) },
    operand: SESSION,
    async run({ api, flags: { file }, arg: session, confirm, shell }) {
      const exported = await api.copySets.export.query({ session });
      const bytes = Buffer.from(exported.file, "base64");
      if (file !== undefined) await confirmReplacing(confirm, file);
      await shell.terminal.print(["Exporting..."]);
      if (file === undefined) {
        await shell.terminal.print([bytes.toString().trimEnd()]);
        return exported;
      }
      await writeBytes(file, bytes);
      const warnings = exported.messages.filter((message) => severityOf(message) !== "info");
      return { messages: [copySetMessages.exportSaved(session, file), ...warnings] };
    },
  }),

  importcsv: action({
    summary: "Add the copy sets in a CSV file to a session.",
    notes: `Valid rows are added. Each other row is reported with its line, and the exit code is then 6. ${ASKS_ON_WARNING}`,
    needs: "operate",
    asks: true,
    flags: {
      file: required(text("path", "The file.")),
      check: toggle("Report on the rows, and add nothing."),
    },
    operand: SESSION,
    async run(call) {
      const { api, flags, arg: session } = call;
      const file = (await readBytes(flags.file, MAX_FILE_BYTES)).toString("base64");
      const check = (choice: Partial<RowChoice>) =>
        api.copySets.checkImport.mutate({ session, file, ...choice });
      if (!flags.check) await confirmWarnings(call, check);
      const { rows, outcome } = await messagesOf(
        await (flags.check
          ? check({ ...EVERY_ROW, verdicts: ["refused", "warning"] })
          : api.copySets.import.mutate({ session, file, ...EVERY_ROW })),
      );
      return { messages: [...rows, ...outcome] };
    },
  }),

  lscpset: listing({
    summary: "List a session's copy sets.",
    flags: { h1: H1 },
    operand: SESSION,
    rows: ({ api, flags: { h1 }, arg }) =>
      pages(async (paging) => {
        const { session, rows, total } = await api.copySets.list.query({
          session: arg,
          h1,
          ...paging,
        });
        return { total, rows: rows.map((row) => ({ ...row, session })) };
      }),
    columns: {
      "H1 Volume ID": (copySet) => copySet.h1,
      Session: (copySet) => copySet.session,
      Volumes: (copySet) => Object.keys(copySet.volumes).length,
    },
  }),

  lsrolescpset: listing({
    summary: "List the roles that a session's copy sets have.",
    operand: SESSION,
    rows: async ({ api, arg: session }) => [
      ...(await api.copySets.list.query({ session, limit: 1 })).roles,
    ],
    columns: { Name: (role) => role, Description: describeRole },
  }),

  mkcpset: action({
    summary: "Add a copy set to a session.",
    notes: `Give a volume for each role that lsrolescpset lists. ${ASKS_ON_WARNING}`,
    needs: "operate",
    asks: true,
    flags: {
      ...ROLE_FLAGS,
      h1: required(H1),
      count: parsed(
        "number",
        "For DS volumes: add this many copy sets, counting up from each volume within its LSS.",
        wholeNumber(1, 256),
      ),
    },
    operand: SESSION,
    async run(call) {
      const { api, flags, arg: session } = call;
      const given = ROLES.filter((role) => flags[flagOf(role)] !== undefined);
      const copySets = Array.from({ length: flags.count ?? 1 }, (_, steps) =>
        Object.fromEntries(given.map((role) => [role, countedUp(flags[flagOf(role)], steps)])),
      );
      await confirmWarnings(call, (choice) =>
        api.copySets.add.mutate({ session, copySets, check: true, ...choice }),
      );
      const { rows, outcome } = await messagesOf(
        await api.copySets.add.mutate({ session, copySets, ...EVERY_ROW }),
      );
      return { messages: [...outcome, ...rows] };
    },
  }),

  rmcpset: action({
    summary: "Remove a copy set from a session, and its pairs from the arrays.",
    needs: "operate",
    asks: true,
    flags: {
      h1: required(H1),
      force: toggle("Remove it even if its pairs cannot be removed from the arrays."),
      keeponhw: toggle("Leave its pairs on the arrays."),
    },
    operand: SESSION,
    async run({ api, flags: { h1, force, keeponhw: keepOnHardware }, arg: session, confirm }) {
      const pairs = keepOnHardware ? "Its pairs stay on the arrays." : "Its copying ends.";
      await confirm(`Remove copy set ${h1} from session ${session}? ${pairs}`);
      return api.copySets.remove.mutate({ session, h1s: [h1], force, keepOnHardware });
    },
  }),

  showcpset: properties({
    summary: "Show the volumes of a copy set.",
    flags: { h1: required(H1) },
    operand: SESSION,
    async find({ api, flags: { h1 }, arg }) {
      const { session, roles, rows } = await api.copySets.list.query({ session: arg, h1 });
      const [copySet] = rows;
      if (!copySet) throw notFound("copy set", h1);
      const pairs = await api.sessions.pairs.query({ name: session, copySet: copySet.h1 });
      const results = pairs.rows.map(({ lastResult }) => lastResult);
      return { ...copySet, session, roles, trouble: results.find((m) => severityOf(m) !== "info") };
    },
    columns: {
      "H1 Volume ID": (copySet) => copySet.h1,
      Session: (copySet) => copySet.session,
      Volumes: ({ roles, volumes }) =>
        roles.map((role) => `${role}-${volumes[role] ?? ""}`).join(", "),
      "Last result": (copySet) => copySet.trouble?.id ?? "None",
    },
    shown: ({ session }) => csmcliMessages.sessionShown(session),
  }),
};
