/** Running runbooks and drills. */
import { action, listing, pages, type Call } from "@/cli/csmcli/command";
import { choice, commaList, parsed, required, text, wholeNumber } from "@/cli/csmcli/flags";
import { plain } from "@/cli/csmcli/formats";
import type { Operand } from "@/cli/csmcli/parse";
import type { Inputs } from "@/server/api/trpc/router";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { describeOverwrites } from "@/server/domain/planning/preview";
import { RUN_STATES } from "@/server/domain/runbooks/run";
import { describeStep, LIMITS, nameStep, sessionOf } from "@/server/domain/runbooks/steps";
import { numberIn, SESSION, timeText } from "./common";
import { checkReport, follow, FOLLOW, REPORT, writeReport, type Follower } from "./following";
import { confirmReplacing, REPLACING } from "./prompts";
import { RUNBOOK } from "./runbooks";

const RUN: Operand = { name: "run", help: "Its number, as lsrun lists it." };

const runIn = (arg: string) => numberIn(arg, RUN);

const stepFlag = (help: string) => parsed("step", help, wholeNumber(1, LIMITS.steps));

const SCOPE = {
  from: stepFlag("Leave out the steps before this one."),
  without: commaList("session", "Leave out the steps of these sessions."),
};

const WAITS =
  "It waits for the end, and exits 6 unless the run has completed. Interrupting it does not stop the run.";

/** Gives the token that voids the answer if a session changes while the question waits. */
async function confirmed(
  call: Follower & Pick<Call, "confirm">,
  request: Inputs["runbooks"]["dryRun"],
) {
  await checkReport(call);
  if (call.quiet) return undefined;
  const { title, steps, isSound, consequences, token } =
    await call.api.runbooks.dryRun.query(request);
  // The server refuses an unsound one with the step and the reason, so there is nothing to ask.
  if (!isSound) return "unconfirmed";
  await call.shell.terminal.print(consequences.map(plain));
  await call.confirm(says.confirm(title, steps.length));
  return token;
}

const secondsBetween = (from: number | null, to: number | null) =>
  from === null || to === null ? null : Math.round((to - from) / 100) / 10;

export const runCommands = {
  chkrunbook: listing({
    summary: "Dry run: check each step against the state that it will meet.",
    notes: "It changes nothing, and exits 6 if a step would fail.",
    needs: "operate",
    flags: SCOPE,
    operand: RUNBOOK,
    async *rows({ api, shell, arg: runbook, flags: { from, without } }) {
      const { steps } = await api.runbooks.dryRun.query({ of: { runbook }, from, without });
      yield steps;
      await shell.say(
        steps.flatMap((one) => (one.problem ? says.stepWouldFail(nameStep(one), one.problem) : [])),
      );
    },
    columns: {
      Step: ({ number }) => number,
      Session: ({ step }) => sessionOf(step),
      Action: ({ step }) => describeStep(step),
      Meets: ({ meets }) => meets,
      Problem: ({ problem }) => problem,
      Notes: ({ overwrites, warnings, note }) =>
        [...describeOverwrites(overwrites), ...warnings, note ?? ""].join(" ").trim(),
    },
    short: ["Step", "Session", "Action", "Meets", "Problem"],
  }),

  runrunbook: action({
    summary: "Run a runbook, if its dry run is sound.",
    notes: `${WAITS} At a pause it asks a person at the terminal, or waits for continuerun.`,
    needs: "operate",
    asks: true,
    flags: { ...SCOPE, ...FOLLOW },
    exclusive: [["report", "nowait"]],
    operand: RUNBOOK,
    async run(call) {
      const request = {
        of: { runbook: call.arg },
        from: call.flags.from,
        without: call.flags.without,
      };
      const token = await confirmed(call, request);
      return follow(call, await call.api.runbooks.start.mutate({ ...request, token }));
    },
  }),

  drillsess: action({
    summary: "Drill a practice session: make a practice copy, and see protection resume.",
    notes: WAITS,
    needs: "operate",
    asks: true,
    flags: FOLLOW,
    exclusive: [["report", "nowait"]],
    operand: SESSION,
    async run(call) {
      const request = { of: { drill: call.arg } };
      const token = await confirmed(call, request);
      return follow(call, await call.api.runbooks.start.mutate({ ...request, token }));
    },
  }),

  resumerun: action({
    summary: "Go on with a run that has failed, from the steps that it has not done.",
    notes: WAITS,
    needs: "operate",
    asks: true,
    flags: { ...SCOPE, ...FOLLOW },
    exclusive: [["report", "nowait"]],
    operand: RUN,
    async run(call) {
      const [id, scope] = [runIn(call.arg), { from: call.flags.from, without: call.flags.without }];
      const token = await confirmed(call, { of: { id }, ...scope });
      return follow(call, await call.api.runbooks.resume.mutate({ id, ...scope, token }));
    },
  }),

  waitrun: action({
    summary: "Follow a run that has begun, such as one that waited for approval.",
    notes: WAITS,
    needs: "view",
    flags: REPORT,
    operand: RUN,
    run: (call) => follow(call, { id: runIn(call.arg), messages: [] }),
  }),

  continuerun: action({
    summary: "Say that what a run has paused for is done.",
    needs: "operate",
    flags: { step: stepFlag("Which pause, if the run is at several.") },
    operand: RUN,
    run: ({ api, arg, flags: { step } }) => api.runbooks.proceed.mutate({ id: runIn(arg), step }),
  }),

  cancelrun: action({
    summary: "Cancel a run. A command that has begun finishes, and nothing is undone.",
    needs: "operate",
    asks: true,
    operand: RUN,
    async run({ api, arg, confirm }) {
      const id = runIn(arg);
      await confirm(`Cancel run ${id}?`);
      return api.runbooks.cancel.mutate({ id });
    },
  }),

  exportrun: action({
    summary: "Write the HTML report of a run or a drill.",
    needs: "view",
    asks: true,
    flags: { file: required(text("file", REPLACING)) },
    operand: RUN,
    async run({ api, flags: { file }, arg, confirm }) {
      const { html } = await api.runbooks.report.query({ id: runIn(arg) });
      await confirmReplacing(confirm, file);
      return writeReport(file, html);
    },
  }),

  lsrun: listing({
    summary: "List runs and drills, newest first.",
    flags: {
      runbook: text("name", "Only this runbook's."),
      state: choice(RUN_STATES, "Only those in this state."),
    },
    rows: ({ api, flags: { runbook, state } }) =>
      pages((paging) => api.runbooks.runs.query({ ...paging, runbook, state })),
    columns: {
      ID: ({ id }) => id,
      Runbook: ({ title }) => title,
      State: ({ state }) => state,
      User: ({ user }) => user,
      Started: ({ startedAt }) => timeText(startedAt),
      Seconds: ({ startedAt, endedAt }) => secondsBetween(startedAt, endedAt),
      "Steps Done": ({ stepsDone }) => stepsDone,
      Steps: ({ steps }) => steps,
      Schedule: ({ schedule }) => schedule,
      Failure: ({ failure }) => failure,
    },
    short: ["ID", "Runbook", "State", "User", "Started", "Seconds"],
  }),

  lsrunsteps: listing({
    summary: "List the steps of a run, and how far each got.",
    operand: RUN,
    rows: async ({ api, arg }) => (await api.runbooks.run.query({ id: runIn(arg) })).entries,
    columns: {
      Step: ({ number }) => number,
      Session: ({ step }) => sessionOf(step),
      Action: ({ step }) => describeStep(step),
      State: ({ state }) => state,
      Seconds: ({ startedAt, endedAt }) => secondsBetween(startedAt, endedAt),
      Detail: ({ detail }) => detail,
    },
  }),
};
