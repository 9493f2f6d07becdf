import { FilterParser } from "ldapts";
import { z } from "zod";
import { oneLine } from "@/server/domain/text-input";

const line = (what: string) => oneLine(1_000).min(1, `Enter ${what}.`);

const url = line("a server").refine(
  (text) =>
    /^ldaps?:\/\/([\w.-]+|\[[\da-f:.]+\])(:[1-9]\d*)?\/?$/i.test(text) && URL.canParse(text),
  "Give each server as ldaps://HOST[:PORT], or as ldap://HOST[:PORT] for StartTLS.",
);

function isFilter(text: string) {
  try {
    FilterParser.parseString(text);
    return text.startsWith("(");
  } catch {
    return false;
  }
}

const filter = line("a filter").refine(isFilter, "Write an LDAP filter, in parentheses.");

export const directoryInput = z.object({
  urls: z.array(url).min(1, "Enter a server.").max(3),
  bindDn: line("the search account's DN"),
  /** Without it, the stored one stays. */
  bindPassword: z.string().min(1, "Enter the password.").max(1024).optional(),
  userBase: line("the DN that users are under"),
  userAttribute: line("an attribute").regex(/^[a-z][a-z\d-]*$/i, "Name one attribute."),
  userFilter: filter,
  groupBase: line("the DN that groups are under"),
  groupFilter: filter.regex(
    /\{(dn|name)\}/,
    "Use {dn} or {name} in it, or every user would be in every group.",
  ),
});

export type DirectoryInput = z.output<typeof directoryInput>;

export const testDirectoryInput = z.object({
  /** Without them, the stored ones. */
  settings: directoryInput.optional(),
  /** Someone to look up. */
  username: z.string().trim().min(1).max(250).optional(),
});
