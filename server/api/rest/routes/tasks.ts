/** CSM's scheduled tasks, as schedules of runbooks. */
import { z } from "zod";
import { flag, id, json, whole } from "@/server/api/rest/fields";
import { action, listing, onlyFields, reading, type Address } from "@/server/api/rest/route";
import { restMessages } from "@/server/domain/messages/rest";
import { UNDER_WAY } from "@/server/domain/runbooks/run";
import { describeStep, LIMITS, sessionOf } from "@/server/domain/runbooks/steps";
import type { Outcome, ServiceContext } from "@/server/services/context";
import { awaitRun } from "@/server/services/runbooks/await-run";
import * as change from "@/server/services/schedules/change";
import { createInput } from "@/server/services/schedules/inputs";
import { getSchedule, listSchedules } from "@/server/services/schedules/listings";
import { cancelSchedule, runSchedule } from "@/server/services/schedules/runs";

const TASKS = "/sessions/scheduledtasks";

/** A time that a change of the clocks skips, like a day that the month lacks, does not read back. */
function parseTime(text: string) {
  const at = new Date(text.replace(/^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)$/, "$1:$2")).getTime();
  if (Number.isNaN(at)) return undefined;
  const local = new Date(at - new Date(at).getTimezoneOffset() * 60_000).toISOString();
  return local.slice(0, 16).replace(":", "-") === text ? at : undefined;
}

const time = z
  .string()
  .transform(parseTime)
  .pipe(z.number("Give a time in the server's zone, such as 2026-03-05T13-02."));

async function taskOf(context: ServiceContext, schedule: number) {
  const task = await getSchedule(context, { schedule });
  const { lastRun, lastProblem } = task;
  const lastmessage = lastProblem ?? (lastRun && `Run ${lastRun.id}: ${lastRun.state}.`);
  return {
    id: task.id,
    name: task.name,
    description: task.description,
    enabled: task.enabled,
    running: lastRun ? UNDER_WAY.includes(lastRun.state) : false,
    pendingApproval: null,
    nextRun: task.nextRunAt,
    lastRan: lastRun?.startedAt ?? null,
    schedule: { description: task.timing, cron: task.cron, timeZone: task.timeZone },
    runbook: task.runbook,
    actions: task.steps.map(({ number, step }) => {
      return { step: number, session: sessionOf(step) ?? null, description: describeStep(step) };
    }),
    affectedSession: task.sessions,
    messages: lastmessage ? [lastmessage] : [],
    ...(lastmessage && { lastmessage }),
  };
}

const withId = ({ id, messages }: Outcome & { id: number }) => ({ messages, more: { id } });

async function duplicate(context: ServiceContext, schedule: number) {
  const { name, description, runbook, cron, timeZone } = await getSchedule(context, { schedule });
  const taken = (await listSchedules(context)).map((one) => one.name);
  const nameOf = (number: number) => `${name.slice(0, 90)} (${number})`;
  let number = 2;
  while (taken.includes(nameOf(number))) number++;
  const copy = { name: nameOf(number), description, runbook, cron, timeZone, enabled: false };
  return withId(await change.createSchedule(context, copy));
}

async function run(context: ServiceContext, input: { id: number; wait?: boolean; step?: number }) {
  const { id, wait, step } = input;
  const begun = await runSchedule(context, { schedule: id, from: step === 0 ? undefined : step });
  const more = { runid: begun.id };
  if (!wait) return { messages: [restMessages.taskStarted(id), ...begun.messages], more };
  const { state, failure } = await awaitRun(context, begun.id);
  if (state === "Completed") return { messages: [restMessages.taskFinished(id)], more };
  const why = failure ? ` ${failure}` : "";
  return { messages: [restMessages.taskUnfinished(id, begun.id, state, why)], more };
}

const onTask = (
  address: Address,
  summary: string,
  work: (context: ServiceContext, schedule: number) => Promise<Outcome>,
) =>
  action(address, {
    summary,
    needs: "operate",
    fields: { id },
    run: (context, { id }) => work(context, id),
  });

const fromStep = (path: string, summary: string) =>
  action(`POST /${path}/{id}/{wait}/step/{step}`, {
    summary,
    needs: "operate",
    fields: { id, wait: flag, step: whole(0, LIMITS.steps) },
    run,
  });

export const taskRoutes = [
  listing(`GET ${TASKS}`, {
    summary: "Every task.",
    needs: "view",
    run: async (context) =>
      Promise.all((await listSchedules(context)).map(({ id }) => taskOf(context, id))),
  }),
  reading(`GET ${TASKS}/{id}`, {
    summary: "A task.",
    needs: "view",
    fields: { id },
    run: (context, { id }) => taskOf(context, id),
  }),
  action(`PUT ${TASKS}`, {
    summary: "Schedule a runbook. The result has the task's `id`.",
    needs: "operate",
    fields: { json: json.pipe(onlyFields(createInput.shape)) },
    run: async (context, { json }) => withId(await change.createSchedule(context, json)),
  }),
  onTask(`PUT ${TASKS}/duplicate/{id}`, "Make a disabled copy.", duplicate),
  onTask(`POST ${TASKS}/enable/{id}`, "Enable it.", (context, schedule) =>
    change.updateSchedule(context, { schedule, enabled: true }),
  ),
  action(`POST ${TASKS}/enable/{id}/{time}`, {
    summary: "Enable it, and leave out its runs before that time.",
    needs: "operate",
    fields: { id, time },
    run: (context, { id, time }) =>
      change.updateSchedule(context, { schedule: id, enabled: true, notBefore: time }),
  }),
  onTask(`POST ${TASKS}/disable/{id}`, "Disable it.", (context, schedule) =>
    change.updateSchedule(context, { schedule, enabled: false }),
  ),
  onTask(`POST ${TASKS}/delete/{id}`, "Delete it. Its runbook stays.", (context, schedule) =>
    change.deleteSchedule(context, { schedule }),
  ),
  onTask(`POST ${TASKS}/cancel/{id}`, "Cancel its run.", (context, schedule) =>
    cancelSchedule(context, { schedule }),
  ),
  onTask(`POST ${TASKS}/{id}`, "Run it now: IWNR2211I.", (context, id) => run(context, { id })),
  onTask(
    `POST ${TASKS}/{id}/synchronous`,
    "Run it, and wait: IWNR2212I, or an error if it fails, is cancelled or pauses for a person.",
    (context, id) => run(context, { id, wait: true }),
  ),
  action(`POST ${TASKS}/{id}/{wait}`, {
    summary: "Either of those.",
    needs: "operate",
    fields: { id, wait: flag },
    run,
  }),
  fromStep("sessions/scheduledtasks", "The same, from a step. 0 is the beginning too."),
  fromStep("scheduledtasks", "The same, where pyCSM sends it."),
  action(`POST ${TASKS}/{id}/runat/{time}`, {
    summary: "Run it once at that time: IWNR2207I.",
    needs: "operate",
    fields: { id, time },
    run: (context, { id, time }) => change.runScheduleAt(context, { schedule: id, at: time }),
  }),
];
