import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { ABSENT, action, properties } from "@/cli/csmcli/command";
import { missing } from "@/cli/csmcli/failure";
import { writeBytes } from "@/cli/csmcli/files";
import { parsed, required, text, toggle } from "@/cli/csmcli/flags";
import type { Cell } from "@/cli/csmcli/formats";
import type { Outputs } from "@/server/api/trpc/router";
import { severityOf } from "@/server/domain/messages/message";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { parseDay } from "@/server/domain/rpo/export";
import {
  FLOW_STATES,
  intervalText,
  MASTER_STATES,
  sessionNumberText,
} from "@/server/domain/rpo/master";
import { SESSION, timeText } from "./common";

const day = (help: string) =>
  parsed("yyyy-mm-dd", help, {
    expected: "a date as yyyy-mm-dd",
    parse: (given) => (parseDay(given) === undefined ? undefined : given),
  });

const EXPORTS = [
  { flag: "rpohistory", measure: "rpo", start: "rpo_start", end: "rpo_end" },
  { flag: "lssoos", measure: "tracks", start: "lssoos_start", end: "lssoos_end" },
] as const;

/** A script can export twice within the second that the name shows. */
function unusedPath(fileName: string) {
  let path = resolve(fileName);
  for (let copy = 2; existsSync(path); copy++) {
    path = resolve(fileName.replace(/\.csv$/, `-${copy}.csv`));
  }
  return path;
}

type Details = Outputs["rpo"]["details"];
type Reader<Keeper> = (details: Extract<Details, { keeper: Keeper }>) => Cell | typeof ABSENT;

const absent = (): typeof ABSENT => ABSENT;

/** A property of a DS master, of a group that its arrays keep, or of both. */
const of =
  (master: Reader<"lockstep">, group: Reader<"array"> = absent) =>
  (details: Details) =>
    details.keeper === "lockstep" ? master(details) : group(details);

const exposureText = ({ exposureSeconds: seconds }: Details) =>
  seconds === null ? null : `${seconds.toFixed(2)} s`;

export const globalMirrorCommands = {
  exportgmdata: action({
    summary: "Write the history of a Global Mirror role pair as CSV.",
    notes:
      "The file goes in the current folder, and the message gives its path. Dates are UTC, and both are included.",
    needs: "view",
    flags: {
      rpohistory: toggle("The RPO and the consistency groups of each minute."),
      rpo_start: day("The first day of -rpohistory."),
      rpo_end: day("Its last day, at most 31 days later."),
      lssoos: toggle(
        "The out-of-sync tracks of each source LSS, for each 5 minutes. DS systems only.",
      ),
      lssoos_start: day("The first day of -lssoos."),
      lssoos_end: day("Its last day, at most 7 days later."),
      rolepair: required(text("name", "The Global Mirror role pair, such as h1-j2 or h1-h2.")),
    },
    exclusive: [
      ["rpohistory", "lssoos"],
      ["rpohistory", "lssoos_start"],
      ["rpohistory", "lssoos_end"],
      ["lssoos", "rpo_start"],
      ["lssoos", "rpo_end"],
    ],
    operand: SESSION,
    async run({ api, flags, arg: session }) {
      const chosen = EXPORTS.find(({ flag }) => flags[flag]);
      if (!chosen) throw missing("exportgmdata", "-rpohistory or -lssoos");
      const [start, end] = [flags[chosen.start], flags[chosen.end]];
      if (!start || !end)
        throw missing("exportgmdata", `-${chosen.start} and -${chosen.end} with -${chosen.flag}`);
      const request = { session, rolePair: flags.rolepair, measure: chosen.measure, start, end };
      const { file, fileName, messages } = await api.rpo.export.query(request);
      const path = unusedPath(basename(fileName));
      await writeBytes(path, Buffer.from(file, "base64"));
      const warnings = messages.filter((message) => severityOf(message) === "warning");
      return { messages: [...warnings, rpoMessages.exportSaved(session, path)] };
    },
  }),

  showgmdetails: properties({
    summary: "Show the Global Mirror of a session.",
    notes:
      "On DS systems it shows the master, with CG Time and Query Time by the array's own clock. On SVC, Storwize and XIV it shows the consistency group, in UTC, and leaves out what only a master has.",
    flags: { s: toggle("Show the default properties."), l: toggle("Show every property.") },
    exclusive: [["s", "l"]],
    operand: SESSION,
    find: ({ api, arg: session }) => api.rpo.details.query({ session }),
    columns: {
      "Consistency Group": of(absent, ({ name }) => name),
      "Session ID": of(({ number }) => sessionNumberText(number)),
      "Master LSS": of(({ master }) => master),
      "Copy State": of(
        ({ state }) => MASTER_STATES[state],
        ({ flow }) => FLOW_STATES[flow],
      ),
      "Fatal Reason": of(
        ({ problem }) => problem ?? "0x00 Global Mirror Not Fatal",
        ({ fault }) => fault,
      ),
      "CG Time": of(
        ({ clock }) => clock.lastGroup,
        ({ imageAt }) => timeText(imageAt),
      ),
      "Query Time": of(
        ({ clock }) => clock.now,
        ({ queriedAt }) => timeText(queriedAt),
      ),
      "Data Exposure": of(exposureText, (group) => group.noExposure ?? exposureText(group)),
      RPO: of(absent, ({ pace }) => (pace ? `${pace.rpoSeconds} s` : ABSENT)),
      "Total Failed CGs": of(({ failed }) => failed),
      "Total Successful CGs": of(({ formed }) => formed),
      "Failed CG Attempts since last success": of((master) => master.failedSinceLastGroup),
      "Successful CG Percentage": of(({ successPercent }) => successPercent),
      "CG Interval Time": of(
        ({ tuning }) => `${tuning.intervalSeconds} s`,
        ({ pace }) => (pace ? intervalText(pace) : ABSENT),
      ),
      "Max Coordination Interval": of(({ tuning }) => `${tuning.coordinationMs} ms`),
      "Max CG Drain Time": of(({ tuning }) => `${tuning.drainSeconds} s`),
      "Last Failure LSS": of(({ lastFailure }) => lastFailure?.lss),
      "Last Failure Reason": of(({ lastFailure }) => lastFailure?.reason),
      "Last Failure Master State": of(({ lastFailure }) => lastFailure?.masterState),
      "Previous Failure LSS": of(({ previousFailure }) => previousFailure?.lss),
      "Previous Failure Reason": of(({ previousFailure }) => previousFailure?.reason),
      "Previous Failure Master State": of(({ previousFailure }) => previousFailure?.masterState),
      "Subordinate Count": of(({ subordinates }) => subordinates.length),
      "Subordinate Associations": of(({ subordinates }) => subordinates.join(", ")),
    },
    short: [
      "Consistency Group",
      "Session ID",
      "Master LSS",
      "Copy State",
      "Fatal Reason",
      "CG Time",
      "Query Time",
      "Data Exposure",
    ],
  }),
};
