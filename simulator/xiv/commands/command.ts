import { z } from "zod";
import type { Xiv, XivArray } from "@/simulator/xiv/model";
import { refuse } from "@/simulator/xiv/refusal";

/** Booleans are sent as yes and no, and undefined as an empty value. */
export type Row = Record<string, string | number | boolean | undefined>;

export interface Listing {
  tag: string;
  rows: Row[];
}

export interface Context {
  xiv: Xiv;
  array: XivArray;
}

export interface Command {
  description: string;
  syntax: string;
  /** The code that it answers with unless the client is sure. */
  warning?: string;
  run(context: Context, args: Record<string, string>): Listing | undefined;
}

export const text = z.string();
export const optional = text.optional();
export const number = (min: number, max: number) =>
  text.regex(/^\d+$/).transform(Number).pipe(z.number().min(min).max(max));
export const priority = number(1, 4);
export const yesNo = z.stringbool({ truthy: ["yes"], falsy: ["no"] });

/** One of some words, in any case. */
export const word = <const Word extends string>(...words: Word[]) =>
  z.preprocess(
    (given) => words.find((one) => one.toLowerCase() === String(given).toLowerCase()),
    z.literal(words),
  );

type Handler<Shape extends z.ZodRawShape, Result> = (
  context: Context,
  args: z.output<z.ZodObject<Shape>>,
) => Result;

export function command<Shape extends Record<string, z.ZodType>>(
  description: string,
  shape: Shape,
  run: Handler<Shape, Listing | undefined> | Handler<Shape, void>,
): Command {
  const schema = z.object(shape);
  return {
    description,
    get syntax() {
      const isOptional = (type: z.ZodType) => type.safeParse(undefined).success;
      return Object.entries(shape)
        .map(([name, type]) => (isOptional(type) ? `[ ${name}=Value ]` : `${name}=Value`))
        .join(" ");
    },
    run(context, args) {
      const unknown = Object.keys(args).find((name) => !Object.hasOwn(shape, name));
      if (unknown !== undefined) refuse("BAD_PARAMS", `The command has no parameter ${unknown}`);
      const parsed = schema.safeParse(args);
      if (parsed.success) return run(context, parsed.data) ?? undefined;
      const name = String(parsed.error.issues[0]?.path[0]);
      if (!(name in args)) refuse("BAD_PARAMS", `The parameter ${name} is missing`);
      return refuse("ILLEGAL_VALUE", `The value of ${name} is not allowed`);
    },
  };
}

export const warned = (about: string, unwarned: Command): Command =>
  Object.assign(unwarned, { warning: `ARE_YOU_SURE_YOU_WANT_TO_${about}` });

export function required<Value>(value: Value | undefined, name: string): Value {
  return value ?? refuse("BAD_PARAMS", `The parameter ${name} is missing`);
}

/** Refuses if any of these arguments was given. */
export function forbid(args: Record<string, unknown>, reason: string) {
  const name = Object.keys(args).find((key) => args[key] !== undefined);
  if (name) refuse("BAD_PARAMS", `The parameter ${name} does not go with ${reason}`);
}
