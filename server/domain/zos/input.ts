import { z } from "zod";
import { CLIENT_CA_LABEL, exportDataSetOf, RELEASES, ZOS_DEFAULTS } from "./defaults";

/** A RACF profile's name has 246 characters, and a ring's is USER.RING.LST. */
const MAX_RING = 246 - 8 - "..LST".length;

const memberName = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z@#$][A-Z\d@#$]{0,7}$/, "Use 1 to 8 letters, digits or @ # $, not a digit first.");

/** Text that a command holds between quotes. */
const quotable = (limit: number) =>
  z
    .string()
    .trim()
    .min(1, "This is required.")
    .max(limit)
    .regex(/^[ -~]*$/, "Use plain ASCII: other characters may not survive the transfer to z/OS.")
    .refine((text) => !text.includes("/*"), "TSO would read /* as the start of a comment.")
    // A continued line loses those that it starts with, so there must be somewhere else to break.
    .refine((text) => !/[ ,]{9}/.test(text), "Use at most 8 blanks or commas in a row.");

const dataSet = z
  .string()
  .trim()
  .toUpperCase()
  .max(44)
  .regex(
    /^[A-Z@#$][A-Z\d@#$-]{0,7}(\.[A-Z@#$][A-Z\d@#$-]{0,7})*$/,
    "Use qualifiers of 1 to 8 characters with dots between, such as LOCKUSR.CA.CERT.",
  );

export const isIpAddress = (text: string) => z.union([z.ipv4(), z.ipv6()]).safeParse(text).success;

export const zosSetupInput = z
  .object({
    /** It becomes the common name, which RACF limits. */
    host: z
      .string()
      .trim()
      .max(64)
      .refine(
        (text) => /^[a-z\d][a-z\d.-]*$/i.test(text) || isIpAddress(text),
        "Enter a host name or an IP address.",
      ),
    address: z.string().trim().max(64).refine(isIpAddress, "Enter an IP address.").optional(),
    port: z.int().min(1).max(65_535).default(ZOS_DEFAULTS.port),
    jobName: memberName
      .refine((name) => !name.includes("#"), "A policy file would read # as a comment.")
      .default(ZOS_DEFAULTS.jobName),
    userId: memberName,
    ring: z
      .string()
      .trim()
      .max(MAX_RING)
      .regex(/^[\w@$][\w@$.-]*$/, "Use letters, digits and _ @ $ . - only.")
      .default(ZOS_DEFAULTS.ring),
    caLabel: quotable(32).default(ZOS_DEFAULTS.caLabel),
    serverLabel: quotable(32).default(ZOS_DEFAULTS.serverLabel),
    organization: quotable(64).optional(),
    /** Of the server's certificate. */
    years: z.int().min(1).max(10).default(ZOS_DEFAULTS.years),
    exportDataSet: dataSet.optional(),
    /** Holds the CA of Lockstep's client certificate. With it, the host demands that certificate. */
    clientCaDataSet: dataSet.optional(),
    release: z.enum(RELEASES).default(ZOS_DEFAULTS.release),
  })
  .superRefine((setup, context) => {
    const { caLabel, serverLabel, clientCaDataSet } = setup;
    const clash = (field: string, message: string) =>
      context.addIssue({ code: "custom", path: [field], message });
    if (caLabel === serverLabel) clash("serverLabel", "Use another label than the CA's.");
    if (clientCaDataSet && caLabel === CLIENT_CA_LABEL) {
      clash("caLabel", "The client CA is given this label. Use another.");
    }
    if (clientCaDataSet === exportDataSetOf(setup)) {
      clash("clientCaDataSet", "The export would overwrite this data set. Use another.");
    }
  });

export type ZosSetup = z.output<typeof zosSetupInput>;
