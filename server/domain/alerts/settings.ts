/** A channel's settings: what each kind takes, which are secret, and how a change applies. */
import { z } from "zod";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import { isHost } from "@/server/domain/storage-input";
import { AUTH_PROTOCOLS, CHANNEL_KINDS, FACILITY_NAMES, MAIL_SECURITIES } from "./channels";
import { PRIVACY_PROTOCOLS, SYSLOG_TRANSPORTS, type ChannelKind } from "./channels";

const line = (least: number, most: number) =>
  z
    .string()
    .min(least)
    .max(most)
    .regex(/^\P{Cc}*$/u, "Use no line breaks or other control characters.");

const isMailbox = (text: string) => z.regexes.html5Email.test(text);
const NOT_A_MAILBOX = "Use only plain addresses, such as storage@example.com.";

function isWebAddress(text: string) {
  if (!URL.canParse(text)) return false;
  const { protocol, username, password } = new URL(text);
  return /^https?:$/.test(protocol) && !username && !password;
}

const settings = z.object({
  host: z.string().trim().max(253).refine(isHost, "Enter a host name or an IP address."),
  /** Null is the protocol's usual one. */
  port: z.int().min(1).max(65_535).nullable(),
  community: line(1, 255),
  /** For email, empty if the server asks for none. */
  username: line(0, 250),
  engineId: z.string().regex(/^([\da-f]{2}){5,32}$/i, "Enter 5 to 32 bytes in hexadecimal."),
  authProtocol: z.enum(AUTH_PROTOCOLS),
  authPassword: line(8, 255),
  privProtocol: z.enum(PRIVACY_PROTOCOLS),
  privPassword: line(8, 255),
  security: z.enum(MAIL_SECURITIES),
  password: line(1, 1024),
  from: z.string().trim().max(254).refine(isMailbox, NOT_A_MAILBOX),
  to: z
    .array(z.string().trim().max(254))
    .min(1)
    .max(50)
    .refine((all) => all.every(isMailbox), NOT_A_MAILBOX),
  transport: z.enum(SYSLOG_TRANSPORTS),
  facility: z.enum(FACILITY_NAMES),
  url: line(1, 2000).refine(
    isWebAddress,
    "Enter an https:// or http:// address, with no user name or password.",
  ),
  secret: line(16, 1024),
});

export const settingChanges = settings.partial();
export type Settings = z.output<typeof settingChanges>;

const field = settings.shape;
const address = { host: field.host, port: field.port.default(null) };

const SCHEMAS = {
  snmpv2c: z.object({ kind: z.literal("snmpv2c"), ...address, community: field.community }),
  snmpv3: z
    .object({
      kind: z.literal("snmpv3"),
      ...address,
      username: line(1, 32),
      engineId: field.engineId,
      authProtocol: field.authProtocol.default("sha256"),
      authPassword: field.authPassword,
      privProtocol: field.privProtocol.default("aes"),
      privPassword: field.privPassword.optional(),
    })
    .refine(({ privProtocol, privPassword }) => (privProtocol === "none") === !privPassword, {
      path: ["privPassword"],
      error: "Give one with a privacy protocol, and none without.",
    }),
  email: z
    .object({
      kind: z.literal("email"),
      ...address,
      security: field.security.default("starttls"),
      username: field.username.default(""),
      password: field.password.optional(),
      from: field.from,
      to: field.to,
    })
    .refine(({ username, password }) => !username === !password, {
      path: ["password"],
      error: "Give both a user name and a password, or neither.",
    })
    .refine(({ username, security }) => !username || security !== "none", {
      path: ["security"],
      error: "A password is sent only over TLS.",
    }),
  syslog: z.object({
    kind: z.literal("syslog"),
    ...address,
    transport: field.transport.default("udp"),
    facility: field.facility.default("daemon"),
  }),
  webhook: z.object({ kind: z.literal("webhook"), url: field.url, secret: field.secret }),
} satisfies Record<ChannelKind, z.ZodObject>;

/** All that is needed to send, secrets included. */
export type Destination<Kind extends ChannelKind = ChannelKind> = z.output<(typeof SCHEMAS)[Kind]>;

/** A webhook's path is often a token, so its URL is one of them. */
const SECRETS = ["community", "authPassword", "privPassword", "password", "url", "secret"] as const;
export type OpenSettings = Omit<Settings, (typeof SECRETS)[number]>;

export function splitSecrets(destination: Destination): { open: OpenSettings; secrets: Settings } {
  const entries = Object.entries(destination).filter(([name]) => name !== "kind");
  const isSecret = ([name]: [string, unknown]) => SECRETS.some((secret) => secret === name);
  return {
    open: Object.fromEntries(entries.filter((entry) => !isSecret(entry))),
    secrets: Object.fromEntries(entries.filter(isSecret)),
  };
}

/** Undefined if something is missing, as it is when secrets cannot be unsealed. */
export const destinationOf = (kind: ChannelKind, saved: Settings): Destination | undefined =>
  SCHEMAS[kind].safeParse({ ...saved, kind }).data;

/** Refuses what the kind does not take, and what it needs and lacks. */
export function withChanges(kind: ChannelKind, saved: Settings, changes: Settings): Destination {
  const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
  const [foreign] = given.find(([name]) => !(name in SCHEMAS[kind].shape)) ?? [];
  if (foreign) throw says.foreignSetting(foreign, CHANNEL_KINDS[kind].label).at(foreign);

  const merged: Settings = { ...saved, ...Object.fromEntries(given) };
  if (merged.username === "") merged.password = changes.password;
  if (merged.privProtocol === "none") merged.privPassword = changes.privPassword;
  const isMoved = (["host", "port", "username"] as const).some((key) => merged[key] !== saved[key]);
  for (const name of ["community", "password", "authPassword", "privPassword"] as const) {
    if (isMoved && merged[name] && !changes[name]) throw says.secretNeeded(name).at(name);
  }

  const result = SCHEMAS[kind].safeParse({ ...merged, kind });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const name = String(issue?.path[0]);
  throw says.badSetting(name, issue?.message ?? "").at(name);
}
