import { ABSENT, allRows, listing, pages, properties, type Call } from "@/cli/csmcli/command";
import { choice, text } from "@/cli/csmcli/flags";
import { lineOf } from "@/cli/csmcli/shell";
import type { Outputs } from "@/server/api/trpc/router";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import type { Role } from "@/server/domain/roles";
import { OPTIONS, type OptionName } from "@/server/domain/session-types/options";
import { PAIR_STATES, STATUSES, type PairView, type SessionSummary } from "@/server/domain/views";
import { capitalized } from "@/server/domain/words";
import { deviceTypeText, devtypeFlag, isOfDevtype, SESSION, SESSIONS, timeText } from "./common";

/** All of TPC-R's, so that one which Lockstep lacks lists nothing, and a misspelt one is an error. */
const COPY_TYPES = [
  ...["fc", "snap", "hs", "mmsd", "mmfofb", "mmfofbxiv", "pmm", "pmmsvc", "gmsd", "gmsdsvc"],
  ...["gmfofb", "gmfofbsvc", "gmfofbxiv", "pgm", "pgmsvc", "pgm2s", "mgm", "pmgm"],
];

/** Scripts wait for 100, so a mirror that has caught up goes on showing it. */
const progressOf = ({ progress, state }: Pick<PairView, "progress" | "state">) =>
  progress ?? (state === "Prepared" ? 100 : null);

/** A Snapshot session lists no pairs, which is said, and is no error to a script that visits all. */
async function pairedSession({ api, shell, arg: name }: Pick<Call, "api" | "shell" | "arg">) {
  const session = await api.sessions.get.query({ name });
  if (session.snapshots) shell.terminal.printError(lineOf(snapshotMessages.noPairs(session.name)));
  return session;
}

type Session = Outputs["sessions"]["get"];
type Placement = Session["placements"][number];

const poolsIn = ({ pools }: Placement) => pools.map(({ id }) => id);
const groupsIn = ({ consistencyGroups }: Placement) => consistencyGroups;

const onXiv =
  (role: Role, namesIn: (placement: Placement) => string[]) =>
  ({ family, placements }: Session) => {
    const placement = family === "xiv" && placements.find((one) => one.role === role);
    return placement ? namesIn(placement).join(", ") : ABSENT;
  };

export const sessionListings = {
  lscptypes: listing({
    summary: "List the session types.",
    flags: { devtype: devtypeFlag("Only those for systems of this type.") },
    rows: async ({ api, flags }) =>
      (await api.sessions.types.query()).filter(({ deviceTypes }) =>
        deviceTypes.some((type) => isOfDevtype(type, flags.devtype)),
      ),
    columns: {
      "Copy Type": (type) => type.code,
      "Full Name": (type) => type.name,
      "Device Types": (type) => type.deviceTypes.map(deviceTypeText).join(", "),
    },
  }),

  lspair: listing({
    summary: "List the pairs of a session.",
    flags: {
      rolepair: text("name", "Only those of this role pair, such as h1-h2."),
      cpset: text("volume_id", "Only those of the copy set with this H1 volume, by ID or by name."),
      state: choice(PAIR_STATES, "Only those in this state."),
    },
    exclusive: [["rolepair", "cpset"]],
    operand: SESSION,
    async *rows(call) {
      const { name } = await pairedSession(call);
      const { rolepair, cpset, state } = call.flags;
      const filters = { rolePair: rolepair?.toUpperCase(), copySet: cpset, state };
      yield* pages((paging) => call.api.sessions.pairs.query({ name, ...filters, ...paging }));
    },
    columns: {
      "Source Volume": (pair) => pair.source,
      "Target Volume": (pair) => pair.target,
      "Role Pair": (pair) => pair.rolePair,
      State: (pair) => pair.state,
      Recoverable: (pair) => pair.recoverable,
      Copying: (pair) => pair.copying,
      Progress: progressOf,
      New: (pair) => pair.isNew,
      "Copy Set": (pair) => pair.copySet,
      Timestamp: (pair) => timeText(pair.suspendedAt),
      "Last Result": (pair) => pair.lastResult.id,
    },
    short: ["Source Volume", "Target Volume", "Role Pair"],
  }),

  lsrolepairs: listing({
    summary: "List the role pairs of a session.",
    operand: SESSION,
    rows: async (call) => (await pairedSession(call)).rolePairs,
    columns: {
      Name: (pair) => pair.name,
      Recoverable: (pair) => pair.recoverable.verdict,
      Error: (pair) => pair.broken || pair.errorPairs > 0,
      Copying: (pair) => pair.copying,
      "Copy Type": (pair) => pair.kind,
      Progress: progressOf,
      "Error volumes": (pair) => pair.errorPairs,
      "Recoverable pairs": (pair) => pair.recoverablePairs,
      "Copying pairs": (pair) => pair.copyingPairs,
      "Total pairs": (pair) => pair.totalPairs,
      "Recovery time": (pair) => timeText(pair.recoverable.at),
    },
    short: ["Name", "Recoverable", "Error", "Copying", "Copy Type"],
  }),

  lssess: listing({
    summary: "List sessions.",
    flags: {
      cptype: choice(COPY_TYPES, "Only those of this type."),
      status: choice(STATUSES, "Only those with this status."),
    },
    operand: { ...SESSIONS, optional: true },
    async rows({ api, flags: { cptype, status }, args, each }) {
      const sessions: SessionSummary[] = await (args.length > 0
        ? each((name) => api.sessions.get.query({ name }))
        : allRows((paging) => api.sessions.list.query({ sort: "name", ...paging })));
      return sessions
        .filter((session) => cptype === undefined || session.type === cptype)
        .filter((session) => status === undefined || session.status === status);
    },
    columns: {
      Name: (session) => session.name,
      Status: (session) => session.status,
      State: (session) => session.state,
      "Copy Type": (session) => session.typeName,
      Recoverable: (session) => session.recoverable.verdict,
      Copying: (session) => session.copying,
      "Copy Sets": (session) => session.copySets,
      Error: (session) => session.errorCount > 0,
    },
    short: ["Name", "Status", "State", "Copy Type"],
  }),

  lssessactions: listing({
    summary: "List the session commands that are valid now, as actions for cmdsess.",
    operand: { ...SESSIONS, help: "For several sessions, it lists what is valid in any of them." },
    async rows({ api, each }) {
      const sessions = await each((name) => api.sessions.get.query({ name }));
      const valid = sessions.flatMap(({ commands }) => commands.filter((one) => !one.unavailable));
      return [...new Map(valid.map((command) => [command.action, command])).values()];
    },
    columns: { Action: (command) => command.action, Description: (command) => command.description },
  }),

  lssessdetails: listing({
    summary: "List the options of a session.",
    operand: SESSION,
    rows: async ({ api, arg: name }) =>
      Object.entries((await api.sessions.get.query({ name })).options),
    columns: {
      "Option name": ([name]) => name,
      Value: ([, value]) => capitalized(String(value)),
      Description: ([name]) => OPTIONS[name as OptionName].label,
    },
    short: ["Option name", "Value"],
  }),

  showsess: properties({
    summary: "Show a session.",
    notes:
      "Detailed Status says why the status is Severe, Unknown or Warning. Only XIV sessions show pools and consistency groups.",
    operand: SESSION,
    find: ({ api, arg: name }) => api.sessions.get.query({ name }),
    columns: {
      Name: (session) => session.name,
      Type: (session) => session.typeName,
      State: (session) => session.state,
      Status: (session) => session.status,
      Locations: ({ sites }) => sites.map((one) => one.location ?? `Site${one.site}`).join(", "),
      "Copy sets": (session) => session.copySets,
      Copying: (session) => session.copying,
      Recoverable: (session) => session.recoverable.verdict,
      "Active Host": (session) => session.activeHost,
      "Error count": (session) => session.errorCount,
      Description: (session) => session.description,
      Transitioning: (session) => session.busyWith !== null,
      "H1 Pool": onXiv("H1", poolsIn),
      "H2 Pool": onXiv("H2", poolsIn),
      "H1 Consistency Group": onXiv("H1", groupsIn),
      "H2 Consistency Group": onXiv("H2", groupsIn),
      "Detailed Status": ({ findings }) => findings.map((finding) => finding.text).join(" "),
    },
    shown: ({ name }) => csmcliMessages.sessionShown(name),
  }),
};
