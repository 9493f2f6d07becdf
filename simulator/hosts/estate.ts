import { z } from "zod";

const name = z
  .string()
  .regex(/^[\w-]{1,32}$/, "Expected up to 32 letters, digits, hyphens or underscores")
  .toUpperCase();

const common = {
  name,
  site: z.string().min(1),
  username: z.string().min(1).default("admin"),
  password: z.string().min(1).optional(),
};

export const hostSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("zos"),
    ...common,
    members: z
      .array(name)
      .min(1)
      .max(32)
      .refine((names) => new Set(names).size === names.length, "A member is named twice")
      .default(["SYSA", "SYSB", "SYSC"]),
    freezes: z.boolean().default(true),
  }),
  z.strictObject({ type: z.literal("open"), ...common }),
]);

export type HostEntry = z.output<typeof hostSchema>;
