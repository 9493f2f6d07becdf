import { z } from "zod";
import { isName } from "./names";

/** How the models differ. */
export const MODELS = {
  svc: { product: "IBM SAN Volume Controller", objects: 8192 },
  "storwize-v3500": { product: "IBM Storwize V3500", objects: 2048 },
  "storwize-v3700": { product: "IBM Storwize V3700", objects: 2048 },
  "storwize-v7000": { product: "IBM Storwize V7000", objects: 8192 },
  "storwize-v7000-unified": { product: "IBM Storwize V7000 Unified", objects: 8192 },
} as const;

/** Each may do all that those before it may. */
export const ROLES = ["Monitor", "CopyOperator", "Administrator"] as const;

export const isAtLeast = (codeLevel: string, level: string) =>
  codeLevel.localeCompare(level, "en", { numeric: true }) >= 0;

const name = z
  .string()
  .max(63)
  .refine(isName, "Expected a letter or _, then letters, digits, inner spaces, and . - _");

function isTimeZone(timeZone: string) {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}

const volumes = z
  .strictObject({
    names: z.array(name).optional(),
    prefix: name.max(58).optional(),
    count: z.int().min(1).max(10_000).optional(),
    gib: z.number().min(0.1).max(262_144),
    ioGroup: z.int().min(0).max(3).default(0),
    pool: name.default("Pool0"),
    thin: z.boolean().default(false),
  })
  .refine(
    ({ names, prefix, count }) => (names ? !prefix && !count : prefix && count),
    "Give either names, or prefix and count",
  )
  .transform(({ names, prefix = "", count = 0, ...rest }) => ({
    names: names ?? Array.from({ length: count }, (_, index) => `${prefix}${index}`),
    ...rest,
  }));

const limit = z.int().min(0);

const limits = z.strictObject({
  volumes: limit.optional(),
  relationships: limit.optional(),
  mappings: limit.optional(),
  groups: limit.default(256),
  flashGroups: limit.default(255),
  mappingsPerGroup: limit.default(512),
  mappingsPerSource: limit.default(256),
  cyclingRelationships: limit.default(256),
  bitmapMib: z.number().min(0).default(20),
  remoteCopyNameLength: z.int().min(15).max(63).default(63),
  sessions: limit.default(32),
});

const system = z
  .strictObject({
    type: z.enum(Object.keys(MODELS) as (keyof typeof MODELS)[]),
    name: name.regex(/^\S*$/, "Expected no space"),
    site: z.string().min(1),
    username: z.string().min(1).default("superuser"),
    password: z.string().min(1).optional(),
    publicKey: z
      .string()
      .trim()
      .regex(/^(ssh|ecdsa)-\S+ AAAA[\w+/]+=*( .*)?$/, "Expected a line of authorized_keys")
      .transform((line) => line.split(" ")[1])
      .optional(),
    role: z.enum(ROLES).default("Administrator"),
    codeLevel: z
      .string()
      .regex(/^\d+(\.\d+){2,3}$/, "Expected a level such as 8.4.2.0")
      .refine((level) => isAtLeast(level, "6.3"), "The earliest level simulated is 6.3.0")
      .default("8.4.2.0"),
    timeZone: z.string().refine(isTimeZone, "Expected a zone such as Europe/Oslo").default("UTC"),
    limits: limits.prefault({}),
    volumes: z.array(volumes),
  })
  .transform(({ limits, ...entry }) => {
    const { objects } = MODELS[entry.type];
    const { volumes = objects, relationships = objects, mappings = objects / 2 } = limits;
    return { ...entry, limits: { ...limits, volumes, relationships, mappings } };
  });

export type SvcEntry = z.output<typeof system>;

export const svcSystemSchema = system.superRefine(
  (entry, context) => {
    const message = layoutProblem(entry);
    if (message) context.addIssue({ code: "custom", path: ["volumes"], message });
  },
  { when: ({ issues }) => issues.length === 0 },
);

function layoutProblem({ volumes, limits }: SvcEntry) {
  const seen = new Set<string>();
  for (const each of volumes.flatMap(({ names }) => names)) {
    if (seen.has(each)) return `Two volumes are named ${each}`;
    seen.add(each);
  }
  return seen.size > limits.volumes ? `The limit is ${limits.volumes} volumes` : undefined;
}
