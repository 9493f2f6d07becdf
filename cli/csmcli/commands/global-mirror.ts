import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { action, properties } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import { writeBytes } from "@/cli/csmcli/files";
import { parsed, required, text, toggle } from "@/cli/csmcli/flags";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { severityOf } from "@/server/domain/messages/message";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { parseDay } from "@/server/domain/rpo/export";
import { MASTER_STATES, sessionNumberText } from "@/server/domain/rpo/master";
import { SESSION } from "./common";

const day = (help: string) =>
  parsed("yyyy-mm-dd", help, {
    expected: "a date as yyyy-mm-dd",
    parse: (given) => (parseDay(given) === undefined ? undefined : given),
  });

const EXPORTS = [
  { flag: "rpohistory", measure: "rpo", start: "rpo_start", end: "rpo_end" },
  { flag: "lssoos", measure: "tracks", start: "lssoos_start", end: "lssoos_end" },
] as const;

const missing = (what: string) =>
  new Failure("syntax", csmcliMessages.missing("exportgmdata", what));

/** A script can export twice within the second that the name shows. */
function unusedPath(fileName: string) {
  let path = resolve(fileName);
  for (let copy = 2; existsSync(path); copy++) {
    path = resolve(fileName.replace(/\.csv$/, `-${copy}.csv`));
  }
  return path;
}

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
      lssoos: toggle("The out-of-sync tracks of each source LSS, for each 5 minutes."),
      lssoos_start: day("The first day of -lssoos."),
      lssoos_end: day("Its last day, at most 7 days later."),
      rolepair: required(text("name", "The Global Mirror role pair, such as h1-j2.")),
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
      if (!chosen) throw missing("-rpohistory or -lssoos");
      const [start, end] = [flags[chosen.start], flags[chosen.end]];
      if (!start || !end) throw missing(`-${chosen.start} and -${chosen.end} with -${chosen.flag}`);
      const request = { session, rolePair: flags.rolepair, measure: chosen.measure, start, end };
      const { file, fileName, messages } = await api.rpo.export.query(request);
      const path = unusedPath(basename(fileName));
      await writeBytes(path, Buffer.from(file, "base64"));
      const warnings = messages.filter((message) => severityOf(message) === "warning");
      return { messages: [...warnings, rpoMessages.exportSaved(session, path)] };
    },
  }),

  showgmdetails: properties({
    summary: "Show the Global Mirror master of a session.",
    notes: "CG Time and Query Time are by the array's own clock.",
    flags: { s: toggle("Show the default properties."), l: toggle("Show every property.") },
    exclusive: [["s", "l"]],
    operand: SESSION,
    find: ({ api, arg: session }) => api.rpo.details.query({ session }),
    columns: {
      "Session ID": ({ number }) => sessionNumberText(number),
      "Master LSS": ({ master }) => master,
      "Copy State": ({ state }) => MASTER_STATES[state],
      "Fatal Reason": ({ problem }) => problem ?? "0x00 Global Mirror Not Fatal",
      "CG Time": ({ clock }) => clock.lastGroup,
      "Query Time": ({ clock }) => clock.now,
      "Data Exposure": ({ exposureSeconds: seconds }) =>
        seconds === null ? null : `${seconds.toFixed(2)} s`,
      "Total Failed CGs": ({ failed }) => failed,
      "Total Successful CGs": ({ formed }) => formed,
      "Failed CG Attempts since last success": ({ failedSinceLastGroup }) => failedSinceLastGroup,
      "Successful CG Percentage": ({ successPercent }) => successPercent,
      "CG Interval Time": ({ tuning }) => `${tuning.intervalSeconds} s`,
      "Max Coordination Interval": ({ tuning }) => `${tuning.coordinationMs} ms`,
      "Max CG Drain Time": ({ tuning }) => `${tuning.drainSeconds} s`,
      "Last Failure LSS": ({ lastFailure }) => lastFailure?.lss,
      "Last Failure Reason": ({ lastFailure }) => lastFailure?.reason,
      "Last Failure Master State": ({ lastFailure }) => lastFailure?.masterState,
      "Previous Failure LSS": ({ previousFailure }) => previousFailure?.lss,
      "Previous Failure Reason": ({ previousFailure }) => previousFailure?.reason,
      "Previous Failure Master State": ({ previousFailure }) => previousFailure?.masterState,
      "Subordinate Count": ({ subordinates }) => subordinates.length,
      "Subordinate Associations": ({ subordinates }) => subordinates.join(", "),
    },
    short: [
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
