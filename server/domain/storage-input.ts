import { z } from "zod";
import { DEVICE_TYPES, parseLssId, parseSystemId, parseVolumeId, type DeviceType } from "./ids";

/** What users type about storage. The console's forms and the API check it with these. */

export const CONNECTION_KINDS = ["HMC", "Direct"] as const;
export type ConnectionKind = (typeof CONNECTION_KINDS)[number];

/** Where DS CLI looks for an HMC. */
export const DEFAULT_DS_PORT = 1751;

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
export const lssIdInput = elementId(parseLssId, "an LSS", "DS8000:2107.AAA11:LSS:10");
export const volumeIdInput = elementId(parseVolumeId, "a volume", "DS8000:2107.AAA11:VOL:1000");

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

const isHost = (text: string) => /^\w[\w.-]*$/.test(text) || z.ipv6().safeParse(text).success;

export const endpointInput = z.object({
  host: z.string().trim().max(253).refine(isHost, "Enter a host name or an IP address."),
  port: z.int().min(1).max(65_535).default(DEFAULT_DS_PORT),
  username: z
    .string()
    .trim()
    .min(1, "Enter the user name.")
    .max(250)
    .regex(/^(?!-)[^\s\p{Cc}]*$/u, "A user name has no spaces, and does not start with -."),
  password: z
    .string()
    .min(1, "Enter the password.")
    .max(1024)
    .regex(/^\P{Cc}*$/u, "A password has no line breaks or other control characters."),
});
