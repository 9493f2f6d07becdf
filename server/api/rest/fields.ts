/** The values of a form, a query or a path, which all arrive as text. */
import { z } from "zod";
import { REQUEST_LIMITS } from "@/server/api/http/limits";
import { excessIn } from "@/server/domain/bulk-input";
import { finish, type Work } from "@/server/domain/work";
import { inSlices } from "@/server/services/in-slices";
import { ListError, parseList, parseLooseList, parseTable } from "./python-list";

export const flag = z
  .stringbool({ truthy: ["true"], falsy: ["false"], error: "Use True or False." })
  .describe("True or False");

export const whole = (least: number, most: number) =>
  z
    .string()
    .regex(/^\d{1,15}$/, "Use a whole number.")
    .transform(Number)
    .pipe(z.int().min(least).max(most));

export const port = whole(1, 65_535);

export const id = whole(1, 2 ** 31 - 1);

/** Python prints an absent value as None. */
export const optional = <Field extends z.ZodType<unknown, string>>(field: Field) =>
  z
    .string()
    .transform((text) => (text === "None" || text === "" ? undefined : text))
    .pipe(field.optional())
    .optional();

/** One of a table's keys, in any case. It gives that key's value. */
export const oneOf = <Value>(table: Record<string, Value>) => {
  const choices = Object.keys(table).join(", ");
  return z
    .string()
    .transform((text, context) => {
      const found = Object.entries(table).find(([key]) => isSame(key, text.trim()));
      if (!found) context.addIssue(`Use one of: ${choices}.`);
      return found ? found[1] : z.NEVER;
    })
    .describe(`One of ${choices}`);
};

export const isSame = (one: string, other: string) => one.toLowerCase() === other.toLowerCase();

const parsed = <Value>(example: string, parse: (text: string) => Work<Value>) =>
  z
    .string()
    .transform(async (text, context) => {
      try {
        return await inSlices(parse(text));
      } catch (error) {
        if (!(error instanceof ListError)) throw error;
        context.addIssue(`${error.message} Write it as ${example}.`);
        return z.NEVER;
      }
    })
    .describe(`A list, as Python prints it: ${example}`);

export const list = (most: number) => parsed("['a', 'b']", (text) => parseList(text, most));

/** For fields that pyCSM's manual types as text, and so may also come as a, b. */
export const looseList = (most: number) =>
  parsed("['a', 'b']", (text) => parseLooseList(text, most));

export const table = (rows: number, columns: number) =>
  parsed("[['a', 'b'], ['c', 'd']]", (text) => parseTable(text, rows, columns));

export const json = z.string().transform((text, context): unknown => {
  const excess = finish(excessIn(text, REQUEST_LIMITS.values));
  if (excess) {
    context.addIssue(`Give at most ${excess}.`);
    return z.NEVER;
  }
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue("This is not valid JSON.");
    return z.NEVER;
  }
});
