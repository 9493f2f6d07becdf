/** The schedules on which asynchronous mirrors send. Ours are named by interval, and shared. */
import type { Pace } from "@/server/domain/kept-groups";
import { SHORTEST_INTERVAL_SECONDS } from "@/server/domain/session-types/options";
import type { Fields } from "@/server/drivers/fields";
import { heed } from "@/server/drivers/refusals";
import type { Xcli } from "./xcli";

/** From seconds, or from H:MM:SS. Null for none. */
export function secondsIn(text: string | undefined): number | null {
  const parts = (text ?? "").split(":").map(Number);
  return parts.reduce((sum, part) => sum * 60 + part, 0) || null;
}

export const intervalOf = (schedule: Fields | undefined) =>
  secondsIn(schedule?.optional("interval"));

export function scheduleName({ intervalSeconds }: Pace): string {
  if (intervalSeconds === null) return "never";
  return intervalSeconds === SHORTEST_INTERVAL_SECONDS
    ? "min_interval"
    : `lockstep_${intervalSeconds}s`;
}

/** Gives its name as this array spells it. */
export async function ensureSchedule(xcli: Xcli, pace: Pace): Promise<string> {
  const name = scheduleName(pace);
  const find = async () =>
    [...(await xcli.byName("schedule_list")).keys()].find((one) => one.toLowerCase() === name);
  const found = await find();
  if (found || pace.intervalSeconds === null) return found ?? name;
  const interval = new Date(pace.intervalSeconds * 1000).toISOString().slice(11, 19);
  const objection = await xcli.change("schedule_create", { schedule: name, interval });
  // Another session may just have made it.
  if (objection !== null && !(await find())) heed(objection);
  return name;
}
