import { z } from "zod";
import { paging, searchText, sortedPaging } from "@/server/domain/paging";
import { SESSION_NAME } from "@/server/domain/session-names";
import { STATES } from "@/server/domain/session-types/definition";
import { PRIORITIES } from "@/server/domain/snapshots/actions";
import { oneLine } from "@/server/domain/text-input";
import { PAIR_STATES, STATUSES } from "@/server/domain/views";

const name = z.string().trim().min(1, "Enter a name.").max(250);

const newName = name.regex(
  SESSION_NAME,
  "Start with a letter or digit, then use letters, digits, spaces and - _ . : only.",
);

const settings = z.object({
  description: oneLine(250).optional(),
  /** By site number. Null, or an empty text, takes a site's location away. */
  locations: z.partialRecord(z.enum(["1", "2", "3"]), oneLine(32).nullable()).optional(),
  options: z.record(z.string().max(64), z.union([z.string().max(64), z.number()])).optional(),
});

export type Settings = z.output<typeof settings>;

/** For snapshot groups. A command refuses those that it does not use. */
export const choices = z
  .strictObject({
    newName: z.string().max(250),
    priority: z.int().min(PRIORITIES.min).max(PRIORITIES.max),
    restoreFrom: name,
  })
  .partial()
  .optional();

export const token = z.string().max(1024).optional();

export const sessionInput = z.object({ name });
export const createInput = settings.extend({ name: newName, type: z.string().trim().max(32) });
export const updateInput = settings.extend({ name });
export const previewInput = sessionInput.extend({
  action: z.string().trim().min(1).max(64),
  choices,
});
export const runInput = previewInput.extend({ token });
export const runsInput = paging.extend({ name });

export const listInput = sortedPaging(["status", "name", "type", "state", "copySets"]).extend({
  search: searchText,
  status: z.enum(STATUSES).optional(),
  type: z.string().max(32).optional(),
  state: z.enum(STATES).optional(),
  system: z.string().max(200).optional(),
});

export const pairsInput = paging.extend({
  name,
  rolePair: z.string().trim().max(16).optional(),
  copySet: z.string().trim().max(200).optional(),
  state: z.enum(PAIR_STATES).optional(),
  errorsOnly: z.boolean().optional(),
  search: searchText,
});
