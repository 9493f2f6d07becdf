import { z } from "zod";
import { isLegalName, isReserved, NAME_RULE } from "./names";

const name = z
  .string()
  .refine(isLegalName, `Expected ${NAME_RULE}`)
  .refine((text) => !isReserved(text), "The name has a reserved prefix");

const limit = (usual: number) => z.int().min(0).max(50_000).default(usual);

const volumes = z
  .strictObject({
    names: z.array(name).optional(),
    prefix: name.max(58).optional(),
    count: z.int().min(1).max(50_000).optional(),
    pool: name.default("default"),
    gib: z.number().min(0.1).max(16_384),
  })
  .refine(
    ({ names, prefix, count }) => (names ? !prefix && !count : prefix && count),
    "Give either names, or a prefix and a count",
  );

const system = z.strictObject({
  type: z.literal("xiv"),
  serial: z.string().regex(/^\d{7}$/, "Expected seven digits"),
  name: name.optional(),
  site: z.string().min(1),
  username: z.string().min(1).default("admin"),
  password: z.string().min(1).optional(),
  version: z
    .string()
    .regex(/^\d+\.\d+[\w.-]*$/, "Expected a version, such as 11.6.2")
    .default("11.6.2"),
  timeZone: z
    .string()
    .regex(/^[+-](0\d|1[0-4]):[0-5]\d$/, "Expected an offset from UTC, such as +02:00")
    .default("+00:00"),
  limits: z
    .strictObject({
      volumes: limit(12_000),
      groups: limit(256),
      volumesPerGroup: limit(128),
      mirrors: limit(1536),
      asyncMirrors: limit(1024),
      schedules: limit(512),
    })
    .prefault({}),
  pools: z
    .array(
      z.strictObject({
        name,
        gib: z.number().positive().optional(),
        snapshotGib: z.number().min(0).optional(),
      }),
    )
    .default([]),
  volumes: z.array(volumes),
});

export type XivEntry = z.output<typeof system>;

export const xivSystemSchema = system.superRefine(
  (entry, context) => {
    const message = layoutProblem(entry);
    if (message) context.addIssue({ code: "custom", message });
  },
  { when: ({ issues }) => issues.length === 0 },
);

export function namesOf({ names, prefix = "", count = 0 }: XivEntry["volumes"][number]) {
  return names ?? Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

/** The pools that are listed or that a volume names. Those with no sizes get ample ones. */
export function poolsOf({ pools, volumes: groups }: XivEntry) {
  const names = new Set([...pools.map((pool) => pool.name), ...groups.map(({ pool }) => pool)]);
  return [...names].map((poolName) => {
    const given = pools.find((pool) => pool.name === poolName);
    const volumeGib = groups
      .filter(({ pool }) => pool === poolName)
      .reduce((sum, group) => sum + group.gib * namesOf(group).length, 0);
    const spareGib = Math.max(1024, 2 * volumeGib);
    const snapshotGib = given?.snapshotGib ?? (given?.gib ? given.gib / 10 : spareGib);
    const gib = given?.gib ?? volumeGib + snapshotGib + spareGib;
    return { name: poolName, gib, snapshotGib, volumeGib };
  });
}

function layoutProblem(entry: XivEntry) {
  const count = entry.volumes.reduce(
    (sum, { names, count = 0 }) => sum + (names?.length ?? count),
    0,
  );
  if (count > entry.limits.volumes) return `It has over ${entry.limits.volumes} volumes`;
  const twice =
    repeated(entry.volumes.flatMap(namesOf)) ?? repeated(entry.pools.map((pool) => pool.name));
  if (twice) return `It lists ${twice} twice`;
  const full = poolsOf(entry).find((pool) => pool.volumeGib + pool.snapshotGib > pool.gib);
  return full && `The pool ${full.name} is too small for its volumes and its snapshot space`;
}

function repeated(names: string[]) {
  const seen = new Set<string>();
  return names.find((one) => seen.size === seen.add(one).size);
}
