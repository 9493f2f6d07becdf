import { action, listing } from "@/cli/csmcli/command";
import { choice, parsed, required, text } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { requireChange, timeText } from "./common";
import { checkReport, follow, FOLLOW } from "./following";

const SCHEDULE: Operand = { name: "schedule_name", help: "The schedule." };

const CRON = parsed(
  "rule",
  'Minute, hour, day, month and weekday: "30 2 * * *". With "" it runs only when asked.',
  { expected: "a cron rule", parse: (given) => given || null },
);

const SETTINGS = {
  timezone: text("zone", "The rule's time zone, such as Europe/Berlin. At first it is UTC."),
  state: choice(["enabled", "disabled"], "At first it is enabled."),
  desc: text("description", "Up to 500 characters."),
};

const settingsIn = (flags: Record<keyof typeof SETTINGS, string | undefined>) => ({
  timeZone: flags.timezone,
  enabled: flags.state === undefined ? undefined : flags.state === "enabled",
  description: flags.desc,
});

export const scheduleCommands = {
  mkschedule: action({
    summary: "Run a runbook on a schedule, with your rights.",
    notes:
      "This is consent to all of its runs. One that could overwrite or move production is refused.",
    needs: "operate",
    flags: { runbook: required(text("name", "What it runs.")), cron: required(CRON), ...SETTINGS },
    operand: SCHEDULE,
    run: ({ api, arg: name, flags }) =>
      api.schedules.create.mutate({
        name,
        runbook: flags.runbook,
        cron: flags.cron,
        ...settingsIn(flags),
      }),
  }),

  chschedule: action({
    summary: "Change, enable or disable a schedule.",
    notes: "Whoever enables it, or changes when it runs, becomes its owner.",
    needs: "operate",
    flags: { cron: CRON, ...SETTINGS, newname: text("name", "Another name.") },
    operand: SCHEDULE,
    run(call) {
      const { api, arg: schedule, flags } = call;
      requireChange(call);
      return api.schedules.update.mutate({
        schedule,
        name: flags.newname,
        cron: flags.cron,
        ...settingsIn(flags),
      });
    },
  }),

  lsschedule: listing({
    summary: "List schedules.",
    rows: ({ api }) => api.schedules.list.query(),
    columns: {
      Name: ({ name }) => name,
      Runbook: ({ runbook }) => runbook,
      Cron: ({ cron }) => cron,
      "Time Zone": ({ timeZone }) => timeZone,
      Enabled: ({ enabled }) => enabled,
      "Next Run": ({ nextRunAt }) => timeText(nextRunAt),
      "Last Run": ({ lastRun }) => lastRun?.id,
      "Last State": ({ lastRun }) => lastRun?.state,
      ID: ({ id }) => id,
      Owner: ({ owner }) => owner,
      Description: ({ description }) => description,
      Problem: ({ lastProblem }) => lastProblem,
    },
    short: ["Name", "Runbook", "Cron", "Time Zone", "Enabled", "Next Run", "Last State"],
  }),

  runschedule: action({
    summary: "Run a schedule now, with your rights and under a schedule's limits.",
    needs: "operate",
    asks: true,
    flags: FOLLOW,
    exclusive: [["report", "nowait"]],
    operand: SCHEDULE,
    async run(call) {
      await checkReport(call);
      await call.confirm(`Run the schedule ${call.arg} now?`);
      return follow(call, await call.api.schedules.run.mutate({ schedule: call.arg }));
    },
  }),

  rmschedule: action({
    summary: "Delete a schedule. A run that it has begun goes on.",
    needs: "operate",
    asks: true,
    operand: SCHEDULE,
    async run({ api, arg: schedule, confirm }) {
      await confirm(`Delete the schedule ${schedule}?`);
      return api.schedules.remove.mutate({ schedule });
    },
  }),
};
