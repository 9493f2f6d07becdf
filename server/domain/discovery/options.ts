/** The session options under which taking over leaves the arrays' own settings as they are. */
import type { Pace } from "@/server/domain/kept-groups";
import type { GroupTuning } from "@/server/domain/readings";
import { OPTIONS, paceOf } from "@/server/domain/session-types/options";

export const optionsOfTuning = (tuning: GroupTuning) => ({
  rpo: tuning.intervalSeconds,
  coordint: tuning.coordinationMs,
  maxdrain: tuning.drainSeconds,
});

/** Null if no session has such a schedule. */
export function optionsOfPace({ rpoSeconds: rpo, intervalSeconds }: Pace) {
  const schedules = "choices" in OPTIONS.schedule ? OPTIONS.schedule.choices : [];
  const schedule = schedules.find(
    (one) => paceOf({ rpo, schedule: one }).intervalSeconds === intervalSeconds,
  );
  return schedule === undefined ? null : { rpo, schedule };
}
