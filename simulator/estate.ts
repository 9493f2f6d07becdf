import { z } from "zod";
import { BadInput } from "./errors";
import { FAMILY_NAMES, familyOfType, KINDS } from "./families";
import { hostSchema } from "./hosts/estate";

const entry = z.looseObject({
  type: z.string(),
  name: z.string().optional(),
  serial: z.string().optional(),
});

const outline = z.strictObject({
  holdSeconds: z.int().min(1).max(65_535).optional(),
  copySeconds: z.number().positive().default(8),
  writesPerSecond: z.number().positive().max(10_000).default(50),
  seed: z.int().optional(),
  systems: z.array(entry).min(1),
  hosts: z.array(entry).default([]),
});

export type EstateInput = z.input<typeof outline>;
export type Estate = ReturnType<typeof parseEstate>;

export function parseEstate(input: unknown) {
  const { systems, hosts, ...settings } = parse(outline, input, []);
  return {
    ...settings,
    systems: systems.map((system, index) => parseSystem(system, ["systems", index])),
    hosts: hosts.map((host, index) => parse(hostSchema, host, ["hosts", index])),
  };
}

function parseSystem(system: { type: string }, place: PropertyKey[]) {
  const family = familyOfType(system.type);
  if (family) return { family, entry: parse(KINDS[family].schema, system, place) };
  const types = FAMILY_NAMES.flatMap((name) => KINDS[name].types).join(", ");
  const where = z.core.toDotPath([...place, "type"]);
  throw new BadInput(`The estate is not valid. ${where}: Expected one of ${types}`);
}

function parse<T>(schema: z.ZodType<T>, input: unknown, place: PropertyKey[]): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.map(
    ({ path, message }) => `${z.core.toDotPath([...place, ...path]) || "estate"}: ${message}`,
  );
  throw new BadInput(`The estate is not valid. ${problems.join("; ")}`);
}
