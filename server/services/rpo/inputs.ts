import { z } from "zod";
import { RANGE_NAMES } from "@/server/domain/rpo/chart";
import { MEASURES } from "@/server/domain/rpo/history";

const text = (limit: number) => z.string().trim().min(1).max(limit);

export const detailsInput = z.object({ session: text(250) });

export const historyInput = detailsInput.extend({
  range: z.enum(RANGE_NAMES),
  /** Without one: the role pair that is running, or else the last that was. */
  rolePair: text(16).optional(),
  /** Without one: the tracks of all LSSs together. */
  lss: text(200).optional(),
});

export const exportInput = detailsInput.extend({
  rolePair: text(16),
  measure: z.enum(MEASURES),
  /** Days in UTC, as yyyy-mm-dd. Both are included. */
  start: text(32),
  end: text(32),
});
