import { z } from "zod";

/** Highest first, and spelt as `mkauth -authlevel` spells them. */
export const ACCESS_ROLES = ["admin", "operator", "monitor"] as const;
export type AccessRole = (typeof ACCESS_ROLES)[number];

const HOLDERS = {
  view: ["admin", "operator", "monitor"],
  operate: ["admin", "operator"],
  administer: ["admin"],
} as const satisfies Record<string, AccessRole[]>;

export type Permission = keyof typeof HOLDERS;

export const holds = (role: AccessRole, permission: Permission) =>
  HOLDERS[permission].some((holder) => holder === role);

export const highestRole = (roles: readonly string[]): AccessRole | undefined =>
  ACCESS_ROLES.find((role) => roles.includes(role));

export const PRINCIPAL_TYPES = ["user", "group"] as const;
export type PrincipalType = (typeof PRINCIPAL_TYPES)[number];

/** Names of users and groups are shown as typed, and compared by this key. */
export const keyOf = (name: string) => name.normalize().toLowerCase();

export const principalName = z
  .string()
  .trim()
  .min(1, "Enter a name.")
  .max(250)
  .regex(
    /^[\p{L}\p{N}_][\p{L}\p{M}\p{N} _.@\\$'-]*$/u,
    "Start with a letter or digit, then use letters, digits, spaces and _ . @ \\ $ ' - only.",
  );

/** No local name has a colon, so a directory's user or group is never taken for a local one. */
const DIRECTORY_PREFIX = /^ldap:/i;

export const inDirectory = (name: string) => `ldap:${name}`;
export const isInDirectory = (name: string) => DIRECTORY_PREFIX.test(name);
export const withoutDirectory = (name: string) => name.replace(DIRECTORY_PREFIX, "");

/** A local name, or a directory's, which may have any characters. */
export const anyPrincipalName = z
  .string()
  .trim()
  .max(250)
  .superRefine((name, context) => {
    if (/^ldap:[^\s\p{Cc}]\P{Cc}*$/iu.test(name)) return;
    const [issue] = principalName.safeParse(name).error?.issues ?? [];
    if (issue) context.addIssue(issue.message);
  });

/** From an authenticator, or a recovery code. */
export const typedCode = z.string().trim().max(64);

export const MIN_PASSWORD_LENGTH = 8;

/** A password to be checked. */
export const typedPassword = z.string().min(1, "Enter the password.").max(1024);

/** A password to be set. */
export const newPassword = z
  .string()
  .min(MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(1024);
