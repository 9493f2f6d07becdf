import { z } from "zod";
import { FINGERPRINT_FORM, MAX_KEY_FILE_BYTES, parseFingerprint } from "./connections";
import { DEVICE_TYPES, familyOf, parseContainerId, parseSystemId, type DeviceType } from "./ids";
import { parseVolume } from "./volume-references";

/** What users type about storage. The console's forms and the API check it with these. */

export const CONNECTION_KINDS = ["HMC", "Direct"] as const;
export type ConnectionKind = (typeof CONNECTION_KINDS)[number];

const elementId = (parse: (text: string) => string | undefined, kind: string, example: string) =>
  z
    .string()
    .max(200)
    .transform((text, context) => {
      const id = parse(text);
      if (!id) context.addIssue(`"${text}" is not ${kind} ID, such as ${example}.`);
      return id ?? z.NEVER;
    });

export const systemIdInput = elementId(parseSystemId, "a storage system", "DS8000:BOX:2107.AAA11");
export const containerIdInput = elementId(
  parseContainerId,
  "an LSS, I/O group or pool",
  "DS8000:2107.AAA11:LSS:10",
);

const isDs = (id: string) => familyOf(id) === "ds";
const DS_ONLY =
  "Only DS and ESS systems have LSSs and paths. SVC and XIV systems are linked with their own tools.";

export const dsSystemIdInput = systemIdInput.pipe(z.string().refine(isDs, DS_ONLY));
export const lssIdInput = elementId(parseContainerId, "an LSS", "DS8000:2107.AAA11:LSS:10").pipe(
  z.string().refine(isDs, DS_ONLY),
);

/** An ID, or a system and a name. It stays as it was given, for the inventory to resolve. */
export const volumeInput = elementId(
  (text) => parseVolume(text) && text.trim(),
  "a volume",
  "DS8000:2107.AAA11:VOL:1000 or SVC:VOL:NORTH:db_data",
);

export const deviceTypesInput = z
  .array(z.enum(Object.keys(DEVICE_TYPES) as DeviceType[]))
  .min(1)
  .max(20);

export const locationName = z
  .string()
  .trim()
  .min(1, "Enter a location.")
  .max(32)
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _.-]*$/u,
    "Start with a letter or digit, then use letters, digits, spaces and _ . - only.",
  );

export const isHost = (text: string) =>
  /^\w[\w.-]*$/.test(text) || z.ipv6().safeParse(text).success;

export const endpointInput = z.object({
  host: z.string().trim().max(253).refine(isHost, "Enter a host name or an IP address."),
  /** Without it, the usual one of the system's family. */
  port: z.int().min(1).max(65_535).optional(),
  username: z
    .string()
    .trim()
    .min(1, "Enter the user name.")
    .max(250)
    .regex(/^(?!-)[^\s\p{Cc}]*$/u, "A user name has no spaces, and does not start with -."),
  /** With a key file, its passphrase. */
  password: z
    .string()
    .min(1, "Enter the password.")
    .max(1024)
    .regex(/^\P{Cc}*$/u, "A password has no line breaks or other control characters.")
    .optional(),
  /** The bytes of an SSH private key's file, in base64. */
  keyFile: z
    .string()
    .max(2 * MAX_KEY_FILE_BYTES, "This file is too large to be a private key.")
    .optional(),
});

export const fingerprintInput = z
  .string()
  .max(200)
  .transform(parseFingerprint)
  .pipe(z.string(`Give ${FINGERPRINT_FORM}.`));
