import { listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const directoryMessages = {
  set: message(
    "IWNL4100I",
    (urls: string[], userBase: string, groupBase: string) =>
      `Directory users sign in through ${listed(urls)}, with users under ${userBase} and groups under ${groupBase}.`,
  ),
  removed: message(
    "IWNL4101I",
    () => "Directory sign-in is off. Its users are signed out, and their API tokens are revoked.",
  ),
  answers: message(
    "IWNL4102I",
    (url: string) => `${url} proved itself, accepted the search account, and has both bases.`,
  ),
  userFound: message(
    "IWNL4103I",
    (name: string, groups: string[], role: string | undefined) =>
      `${name} is in ${listed(groups, 20) || "no group"}, and ${role ? `has the ${role} role` : "has no role, so cannot sign in"}.`,
  ),
  /** @remedy Put right the cause. Lockstep keeps trying. */
  down: message(
    "IWNL4104W",
    (cause: string) => `The directory cannot be used. Local users can still sign in. ${cause}`,
  ),
  back: message("IWNL4105I", () => "The directory can be used again."),
  /** @remedy If that was not meant, restore the entry in the directory. */
  userGone: message(
    "IWNL4106W",
    (name: string) =>
      `The directory no longer has ${name}, who is signed out and whose API tokens are revoked.`,
  ),

  /** @remedy Set one up first. */
  notSet: refusal("IWNL4120E", "not-found", () => "No directory is set up."),
  /** @remedy Sign in as a local user, or try again later. */
  unavailable: refusal(
    "IWNL4121E",
    "unauthenticated",
    () =>
      "The directory cannot be used now, so only local users can sign in. The event log has the cause.",
  ),
  /**
   * @cause A test of the directory failed, at the server and for the cause that the message names.
   * @remedy Correct the address, the trusted CA, the search account or the bases.
   */
  failed: refusal("IWNL4122E", "failed", (url: string, cause: string) => `${url} ${cause}`),
  /**
   * @cause The directory's servers or search account were changed, and no password came with that.
   */
  passwordNeeded: refusal(
    "IWNL4123E",
    "invalid",
    () =>
      "Enter the search account's password. A stored one is sent only to the servers, and for the account, that it was given for.",
  ),
  passwordUnreadable: refusal(
    "IWNL4124E",
    "failed",
    () => "The search account's password was sealed under another key. Enter it again.",
  ),
  /** @remedy Check the name, the user base and the filter. */
  noSuchUser: message(
    "IWNL4125E",
    (name: string, attribute: string) =>
      `The user filter finds no single entry whose only ${attribute} is ${name}.`,
  ),
  /** @remedy Make the change in the directory. */
  localOnly: refusal(
    "IWNL4126E",
    "invalid",
    (name: string) => `${name} signs in through the directory, so change that there.`,
  ),
};
