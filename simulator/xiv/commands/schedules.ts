import type { Schedule, XivArray } from "@/simulator/xiv/model";
import { listed, named, rename, requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { settle } from "@/simulator/xiv/replication";
import { nextId } from "@/simulator/xiv/volumes";
import { command, forbid, optional, text, word, type Context } from "./command";
import { duration } from "./formats";

const INTERVALS = [
  30,
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * 60),
  ...[1, 2, 3, 6, 8, 12].map((hours) => hours * 3600),
];

function secondsOf(interval: string) {
  const parts = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(interval);
  if (!parts) refuse("BAD_SCHEDULE_TIME_FORMAT", "An interval is written hh:mm[:ss]");
  const seconds = Number(parts[1]) * 3600 + Number(parts[2]) * 60 + Number(parts[3] ?? 0);
  if (INTERVALS.includes(seconds)) return seconds;
  return refuse("ILLEGAL_INTERVAL", `The intervals are ${INTERVALS.map(duration).join(", ")}`);
}

export function requireWithinRpo({ seconds = 0 }: Pick<Schedule, "seconds">, rpoSeconds: number) {
  if (seconds < rpoSeconds) return;
  refuse("INTERVAL_SHOULD_BE_SHORTER_THAN_RPO", "The interval must be shorter than the RPO");
}

const usersOf = (array: XivArray, schedule: Schedule) =>
  [...array.mirrors].flatMap(({ role, async }) =>
    async?.schedule === schedule ? [{ role, async }] : [],
  );

function changeable({ array }: Context, name: string, code = "SCHEDULE_CAN_NOT_BE_UPDATED") {
  const schedule = named(array, "schedules", name);
  if (schedule.isPredefined) refuse(code, `${name} is built in`);
  return schedule;
}

export const SCHEDULE_COMMANDS = {
  schedule_list: command("Lists schedules", { schedule: optional }, ({ array }, args) => ({
    tag: "schedule",
    rows: listed(array, "schedules", args.schedule).map((schedule) => ({
      id: schedule.id,
      name: schedule.name,
      interval: schedule.seconds && duration(schedule.seconds).padStart(8, "0"),
      type: schedule.type,
      predefined: schedule.isPredefined,
    })),
  })),

  schedule_create: command(
    "Creates a schedule",
    { schedule: text, interval: optional, type: word("interval", "manual").default("interval") },
    ({ array }, { schedule: name, interval, type }) => {
      requireNewName(array, "schedules", name);
      if (type === "manual") forbid({ interval }, "a manual schedule");
      const seconds = type === "manual" ? undefined : secondsOf(interval ?? "00:10");
      const made = [...array.schedules.values()].filter(({ isPredefined }) => !isPredefined);
      if (made.length >= array.limits.schedules) {
        refuse("MAX_SYNC_SCHEDULES_REACHED", `There can be only ${made.length} schedules`);
      }
      array.schedules.set(name, { id: nextId(array), name, seconds, type, isPredefined: false });
    },
  ),

  schedule_change: command(
    "Changes a schedule's interval, for every mirror that uses it",
    { schedule: text, interval: text },
    (context, args) => {
      const schedule = changeable(context, args.schedule);
      if (schedule.type === "manual") refuse("SCHEDULE_CAN_NOT_BE_UPDATED", "It is manual");
      const seconds = secondsOf(args.interval);
      for (const { async } of usersOf(context.array, schedule)) {
        requireWithinRpo({ seconds }, async.rpoSeconds);
      }
      schedule.seconds = seconds;
    },
  ),

  schedule_rename: command(
    "Renames a schedule",
    { schedule: text, new_name: text },
    (context, args) => {
      const schedule = changeable(context, args.schedule);
      requireNewName(context.array, "schedules", args.new_name);
      rename(context.array.schedules, schedule, args.new_name);
    },
  ),

  schedule_delete: command("Deletes an unused schedule", { schedule: text }, (context, args) => {
    const schedule = changeable(context, args.schedule, "SCHEDULE_CAN_NOT_BE_DELETED");
    if (usersOf(context.array, schedule).length > 0) {
      refuse("SCHEDULE_IS_ATTACHED", `A mirror uses ${schedule.name}`);
    }
    context.array.schedules.delete(schedule.name);
  }),

  schedule_create_tick: command(
    "Starts a sync job for every mirror on a manual schedule",
    { schedule: text },
    ({ xiv, array }, args) => {
      const schedule = named(array, "schedules", args.schedule);
      if (schedule.type !== "manual") refuse("SCHEDULE_IS_NOT_MANUAL", "It is not manual");
      for (const { role, async } of usersOf(array, schedule)) {
        if (role === "Master") async.isJobWanted = true;
      }
      settle(xiv);
    },
  ),
};
