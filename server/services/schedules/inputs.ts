import { z } from "zod";
import { givenName } from "@/server/domain/runbooks/input";
import { oneLine } from "@/server/domain/text-input";
import { description, stepNumber } from "@/server/services/runbooks/inputs";

/** Null makes a schedule that runs only when asked. */
const cron = oneLine(200).min(1, "Enter a cron rule.").nullable();
const timeZone = oneLine(64).min(1, "Enter a time zone.");

/** By its name, or by its number as CSM's REST clients do. */
export const scheduleInput = z.object({ schedule: z.union([givenName, z.int32().min(1)]) });

const time = z.int().min(0).max(Date.UTC(9999, 0));

/** With `notBefore`, a schedule that is being enabled leaves out its runs until then. */
const startsEnabled = z.refine<{ enabled?: boolean; notBefore?: number }>(
  ({ enabled, notBefore }) => enabled === true || notBefore === undefined,
  { path: ["notBefore"], error: "This goes only with enabling it." },
);

export const createInput = z
  .object({
    name: givenName,
    description: description.default(""),
    runbook: givenName,
    cron,
    timeZone: timeZone.default("UTC"),
    enabled: z.boolean().default(true),
    notBefore: time.optional(),
  })
  .check(startsEnabled);

export const updateInput = scheduleInput
  .extend(
    z
      .object({
        name: givenName,
        description,
        cron,
        timeZone,
        enabled: z.boolean(),
        notBefore: time,
      })
      .partial().shape,
  )
  .check(startsEnabled);

export const runInput = scheduleInput.extend({ from: stepNumber.optional() });
export const runAtInput = scheduleInput.extend({ at: time });
