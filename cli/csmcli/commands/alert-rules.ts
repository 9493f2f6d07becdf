/** What is sent, and when nothing is: rules and maintenance windows. */
import { action, listing } from "@/cli/csmcli/command";
import { commaList, parsed, required, text, wholeNumber } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { MAX_WINDOW_DAYS } from "@/server/domain/alerts/channels";
import { CONDITION_NAMES } from "@/server/domain/alerts/conditions";
import { requireChange, timeText } from "./common";

const RULE: Operand = { name: "rule_name", help: "The rule's name." };
const WINDOW: Operand = { name: "window_name", help: "The window's name." };

const CHANNEL = text("name", "The alert channel that gets them.");
const SESSIONS = commaList("session", 'Only these sessions\' alerts. "" is every session.');

const CONDITIONS = parsed("condition,...", `Any of ${CONDITION_NAMES.join(", ")}; or all.`, {
  expected: `all, or any of ${CONDITION_NAMES.join(", ")} with commas between`,
  parse(given) {
    const words = new Set(given.toLowerCase().split(/\s*,\s*/));
    const known = CONDITION_NAMES.filter((name) => words.has(name));
    if (given.toLowerCase() === "all") return CONDITION_NAMES;
    return known.length === words.size ? known : undefined;
  },
});

const START = parsed("time", "When it starts, in UTC: 2030-01-31T22:00. The default is now.", {
  expected: "a time in UTC, such as 2030-01-31T22:00",
  parse(given) {
    const [, written] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?)Z?$/.exec(given) ?? [];
    const at = Date.parse(`${written ?? ""}Z`);
    // Date.parse takes 30 February for a day in March.
    return written && at >= 0 && timeText(at).startsWith(written) ? at : undefined;
  },
});

export const alertRuleCommands = {
  mkalertrule: action({
    summary: "Add an alert rule. A channel that has rules gets only what one of them names.",
    notes:
      "Alerts that concern no session, such as a lost connection, are not narrowed by -sessions.",
    needs: "administer",
    flags: { channel: required(CHANNEL), conditions: required(CONDITIONS), sessions: SESSIONS },
    operand: RULE,
    run: ({ api, arg: name, flags }) => api.alerts.rules.add.mutate({ name, ...flags }),
  }),

  chalertrule: action({
    summary: "Change an alert rule.",
    needs: "administer",
    flags: { channel: CHANNEL, conditions: CONDITIONS, sessions: SESSIONS },
    operand: RULE,
    run(call) {
      requireChange(call);
      return call.api.alerts.rules.update.mutate({ name: call.arg, ...call.flags });
    },
  }),

  lsalertrule: listing({
    summary: "List alert rules.",
    rows: ({ api }) => api.alerts.rules.list.query(),
    columns: {
      Name: ({ name }) => name,
      Channel: ({ channel }) => channel,
      Conditions: ({ conditions }) => conditions.join(";"),
      Sessions: ({ sessions }) => sessions.join(";") || null,
    },
  }),

  rmalertrule: action({
    summary: "Remove an alert rule. A channel that is left with none gets every alert.",
    needs: "administer",
    asks: true,
    operand: RULE,
    async run({ api, arg: name, confirm }) {
      await confirm(`Remove the alert rule ${name}?`);
      return api.alerts.rules.remove.mutate({ name });
    },
  }),

  mkmaint: action({
    summary: "Add a maintenance window, in which events raise no alerts.",
    needs: "administer",
    flags: {
      start: START,
      minutes: required(
        parsed("minutes", "How long it lasts.", wholeNumber(1, MAX_WINDOW_DAYS * 24 * 60)),
      ),
      sessions: commaList("session", "Silence only these sessions. The default is every alert."),
    },
    operand: WINDOW,
    run: ({ api, arg: name, flags: { start: startsAt, minutes, sessions } }) =>
      api.alerts.windows.add.mutate({ name, startsAt, minutes, sessions }),
  }),

  lsmaint: listing({
    summary: "List the maintenance windows that are open or still to come.",
    rows: ({ api }) => api.alerts.windows.list.query(),
    columns: {
      Name: ({ name }) => name,
      Start: ({ startsAt }) => timeText(startsAt),
      End: ({ endsAt }) => timeText(endsAt),
      Sessions: ({ sessions }) => sessions.join(";") || null,
    },
  }),

  rmmaint: action({
    summary: "End a maintenance window now, or cancel one that is still to come.",
    needs: "administer",
    operand: WINDOW,
    run: ({ api, arg: name }) => api.alerts.windows.remove.mutate({ name }),
  }),
};
