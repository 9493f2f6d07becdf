import { z } from "zod";
import { paging, searchText } from "@/server/domain/paging";
import { createInput } from "@/server/services/sessions/inputs";

const id = z.string().trim().toLowerCase().min(1).max(64);

export const listInput = paging.extend({
  search: searchText,
  /** Reads the arrays first. Otherwise the last poll serves. */
  fresh: z.boolean().default(false),
});

export const pairsInput = paging.extend({ id });

export const planInput = z.object({
  ids: z.array(id).min(1, "Choose what to take over.").max(5_000),
  type: createInput.shape.type.toLowerCase().optional(),
});

export const takeOverInput = planInput.extend(
  createInput.pick({ name: true, description: true }).shape,
);
