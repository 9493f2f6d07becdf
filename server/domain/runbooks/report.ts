/** A run's report for an auditor: one file that loads nothing, made from the journal alone. */
import type { StepView } from "@/server/domain/views";
import { count } from "@/server/domain/words";
import { html, Html, type Content } from "./html";
import { drillIn, measuresOf, spanOf, type Gap, type Measures } from "./measures";
import { failureOf, titleOfRun } from "./run";
import type { Closing, Entry, RunbookRun, RunFinding } from "./run";
import { describeStep, sessionOf, sessionsIn } from "./steps";

const STYLE = new Html(`
body { font: 14px/1.45 system-ui, sans-serif; color: #16181d; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; break-after: avoid; }
table { border-collapse: collapse; width: 100%; margin: .75rem 0; }
th, td { text-align: left; vertical-align: top; padding: .3rem .75rem .3rem 0; border-bottom: 1px solid #d9dce3; overflow-wrap: break-word; }
tr { break-inside: avoid; }
th[scope="row"] { width: 12rem; }
.time { white-space: nowrap; font-variant-numeric: tabular-nums; }
.note, .action, footer { color: #555b68; font-size: .9em; }
.action td:nth-child(2) { padding-left: 1rem; }
.outcome { border: 1px solid; border-left-width: 6px; padding: .5rem .75rem; font-weight: 600; color: #8a5200; }
.Completed { color: #136c35; }
.Failed { color: #b3261e; }
footer { margin-top: 2rem; }
@media screen and (max-width: 40rem) { body { font-size: 12px; } th, td { padding-right: .4rem; } th[scope="row"] { width: 6.5rem; } .time { white-space: normal; } }
@media print { body { margin: 0; max-width: none; font-size: 10pt; } }`);

const RESULTS: Record<StepView["state"], string> = {
  pending: "Not done",
  running: "Under way",
  done: "Done",
  failed: "Failed",
  skipped: "Left out",
};

const timeOf = (at: number) => `${new Date(at).toISOString().slice(0, 19).replace("T", " ")} UTC`;

const note = (text: string | null) => text && html`<div class="note">${text}</div>`;

const table = (headers: string[], rows: Content) =>
  html`<table>
    <thead>
      <tr>
        ${headers.map((name) => html`<th scope="col">${name}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;

/** A fact with no content is left out. */
const facts = (rows: [string, Content][]) =>
  html`<table>
    ${rows.map(
      ([name, value]) =>
        value &&
        html`<tr>
          <th scope="row">${name}</th>
          <td>${value}</td>
        </tr>`,
    )}
  </table>`;

function outcomeOf(run: RunbookRun): string {
  if (run.endedAt === null) return "The run has not ended, so this report is not final.";
  if (run.cancelledBy) return `Cancelled by ${run.cancelledBy}. ${failureOf(run) ?? ""}`;
  if (run.state === "Failed") return `Failed. ${failureOf(run) ?? ""}`;
  const skipped = run.entries.filter(({ state }) => state === "skipped").length;
  return skipped > 0
    ? `Completed, with ${count(skipped, "step")} left out.`
    : "Completed. Every step was done.";
}

const gapText = ({ from, to }: Gap) =>
  to === null
    ? `From ${timeOf(from)}. No step of this run saw it resume.`
    : `${spanOf(to - from)}, from ${timeOf(from)} until the arrays showed Prepared.`;

const copyFacts = (copy: Measures["copies"][number]): [string, Content][] => [
  [
    `${copy.isPractice ? "Practice copy" : "Copy"} on ${copy.role}`,
    html`Consistent: ${copy.verdict}${note(copy.reason)}`,
  ],
  ["Recovery point", copy.at === null ? "The arrays did not date this copy." : timeOf(copy.at)],
  [
    "Time to recover",
    `${spanOf(copy.tookMs)}, until the volumes were usable at ${timeOf(copy.readyAt)}.`,
  ],
];

const findingsTable = (findings: RunFinding[]) =>
  table(
    ["Severity", "Finding", "Remedy"],
    findings.map(
      ({ severity, text, remedy }) =>
        html`<tr>
          <td>${severity}</td>
          <td>${text}</td>
          <td>${remedy}</td>
        </tr>`,
    ),
  );

function sessionSection(run: RunbookRun, name: string, closing: Closing | undefined) {
  const { copies, gaps } = measuresOf(run, name);
  const isDrill = run.kind === "drill" || copies.some(({ isPractice }) => isPractice);
  const passed = drillIn(run, name)
    ? "Passed: the practice copy is consistent, and protection was seen afterwards."
    : "Not passed. That takes a consistent practice copy, and protection seen afterwards.";
  return html`<h2>Session ${name}</h2>
    ${facts([
      ["Type", closing && `${closing.typeName}, ${count(closing.copySets, "copy set")}`],
      ["Storage systems", closing?.systems.join(", ")],
      ["Drill", isDrill && passed],
      ...copies.flatMap(copyFacts),
      [
        "Protection paused",
        gaps.length > 0
          ? gaps.map((gap) => html`<div>${gapText(gap)}</div>`)
          : "No step stopped a mirror.",
      ],
      [
        "At the end",
        closing &&
          html`${closing.state}, ${closing.status}. Recoverable:
          ${closing.recoverable.verdict}${note(closing.recoverable.reason)}`,
      ],
      ["Findings at the end", closing && count(closing.findings.length, "finding")],
    ])}
    ${closing && closing.findings.length > 0 && findingsTable(closing.findings)}`;
}

const timing = ({ state, startedAt, endedAt }: Omit<StepView, "title">) =>
  html`<td>${RESULTS[state]}</td>
    <td class="time">${startedAt !== null && timeOf(startedAt)}</td>
    <td class="time">${startedAt !== null && endedAt !== null && spanOf(endedAt - startedAt)}</td>`;

function entryRows(entry: Entry) {
  const { number, step, detail, actions = [], findings = [] } = entry;
  const what = [sessionOf(step), describeStep(step)].filter(Boolean).join(": ");
  const found = findings.map(({ severity, text }) => note(`${severity}: ${text}`));
  return [
    html`<tr>
      <td>${number}</td>
      <td>${what}${note(detail)}${found}</td>
      ${timing(entry)}
    </tr>`,
    actions.map(
      (action) =>
        html`<tr class="action">
          <td></td>
          <td>${action.title}</td>
          ${timing(action)}
        </tr>`,
    ),
  ];
}

export function reportOf(run: RunbookRun): string {
  const { origin, startedAt, endedAt, entries, history, closings } = run;
  const title = `${titleOfRun(run)}: report of run ${run.id}`;
  const stages = run.stages.map((name, stage) => [
    html`<tr>
      <th colspan="5" scope="colgroup">${name}</th>
    </tr>`,
    entries.filter((entry) => entry.stage === stage).map(entryRows),
  ]);
  const happenings = history.map(
    ({ at, text }) =>
      html`<tr>
        <td class="time">${timeOf(at)}</td>
        <td>${text}</td>
      </tr>`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'"
        />
        <title>${title}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <h1>${title}</h1>
        ${note(run.description)}
        <p class="outcome ${run.state}">${outcomeOf(run)}</p>
        ${facts([
          ["Run by", `${origin.user}${origin.address ? `, from ${origin.address}` : ""}`],
          ["Approved by", origin.approvedBy],
          ["Schedule", origin.schedule],
          ["Started", timeOf(startedAt)],
          ["Ended", endedAt !== null && `${timeOf(endedAt)}, after ${spanOf(endedAt - startedAt)}`],
        ])}
        ${sessionsIn(entries).map((name) =>
          sessionSection(
            run,
            name,
            closings.find((one) => one.name === name),
          ),
        )}
        <h2>Steps</h2>
        ${table(["No.", "Step", "Result", "Started", "Took"], stages)}
        ${
          history.length > 0 &&
          html`<h2>Interruptions</h2>
            ${table(["Time", "What happened"], happenings)}`
        }
        <footer>
          Made by Lockstep from the run's journal. States and verdicts rest on what the storage
          systems reported, and durations on the server's clock. Lockstep does not read the data on
          a copy or start an application on it.
        </footer>
      </body>
    </html>`.markup;
}
