import { z } from "zod";
import { hex } from "@/simulator/hex";

/** How the three generations differ. */
export const MODELS = {
  ds8000: { name: "DS8000", machine: "2107", plant: "75", model: "961", lastLss: 0xfe },
  ds6000: { name: "DS6000", machine: "1750", plant: "68", model: "511", lastLss: 0x1f },
  ess: { name: "ESS", machine: "2105", plant: "", model: "800", lastLss: 0x1f },
} as const;

const range = z
  .string()
  .regex(/^[0-9a-f]{4}(-[0-9a-f]{4})?$/i, "Expected a volume or a range, such as 1000-10FF")
  .transform((ids) => ({ first: parseInt(ids.slice(0, 4), 16), last: parseInt(ids.slice(-4), 16) }))
  .refine(({ first, last }) => first <= last, "The range runs backwards");

const volumes = z.strictObject({
  ids: range,
  format: z.enum(["FB", "CKD"]),
  gib: z.number().min(0.1).max(16_384),
  name: z
    .string()
    .regex(/^[^,\p{Cc}]{1,11}$/u, "Expected up to 11 characters, and no comma")
    .default("vol"),
  spaceEfficient: z.union([z.boolean(), z.enum(["ESE", "TSE"])]).default(false),
  online: z.boolean().default(false),
  reserved: z.boolean().default(false),
});

const system = z.strictObject({
  type: z.enum(["ds8000", "ds6000", "ess"]),
  serial: z
    .string()
    .regex(/^[0-9a-z]{5}$/i, "Expected five letters or digits")
    .toUpperCase(),
  site: z.string().min(1),
  username: z.string().min(1).default("admin"),
  password: z.string().min(1).optional(),
  volumes: z.array(volumes),
});

export type DsEntry = z.output<typeof system>;
export type VolumesEntry = z.output<typeof volumes>;

export const dsSystemSchema = system.superRefine(
  (entry, context) => {
    for (const [index, group] of entry.volumes.entries()) {
      const message = layoutProblem(entry.type, group, entry.volumes.slice(0, index));
      if (message) context.addIssue({ code: "custom", path: ["volumes", index], message });
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);

function layoutProblem(type: DsEntry["type"], group: VolumesEntry, earlier: VolumesEntry[]) {
  const { name, lastLss } = MODELS[type];
  const { first, last } = group.ids;
  const meets = ({ ids }: VolumesEntry, shift: number) =>
    ids.first >> shift <= last >> shift && first >> shift <= ids.last >> shift;

  if (last >> 8 > lastLss) return `The last LSS of a ${name} is ${hex(lastLss, 2)}`;
  if (earlier.some((other) => meets(other, 0))) return "The range overlaps an earlier one";
  if (earlier.some((other) => other.format !== group.format && meets(other, 12))) {
    return "Volumes with the same first digit must be all FB or all CKD";
  }
  if (type === "ess" && (group.format === "CKD" ? last >= 0x1000 : first < 0x1000)) {
    return "An ESS has CKD volumes in LSSs 00-0F and FB volumes in 10-1F";
  }
  if (type !== "ds8000" && group.spaceEfficient) return "Only a DS8000 has space-efficient volumes";
  return undefined;
}
