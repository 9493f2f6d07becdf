import { count } from "@/server/domain/words";
import { message, refusal } from "./message";

export const totpMessages = {
  begun: message("IWNL4200I", (name: string) => `${name} began to set up an authenticator.`),
  on: message("IWNL4201I", (name: string) => `${name} now signs in with a password and a code.`),
  /** @remedy If that was not meant, set up an authenticator again with mktotp. */
  off: message("IWNL4202W", (name: string) => `${name} now signs in with a password alone.`),
  /** @remedy If the authenticator is lost, remove it and set up another. */
  recoveryCodeUsed: message(
    "IWNL4203W",
    (name: string, left: number) => `${name} used a recovery code, and has ${left} left.`,
  ),

  /** @cause This user signs in with an authenticator, and gave no code. */
  codeNeeded: refusal(
    "IWNL4220E",
    "unauthenticated",
    () => "Enter the code from your authenticator, or a recovery code.",
  ),
  noCodeGiven: message(
    "IWNL4226E",
    () =>
      "This user signs in with a code. Give it with -code, or put an API token in LOCKSTEP_TOKEN.",
  ),
  /**
   * @remedy Repeat the command, and enter it. Without a terminal, it is a line of standard input.
   */
  notEntered: message("IWNL4227E", (what: string) => `Nothing was entered for ${what}.`),
  wrongCodeAtSignIn: refusal(
    "IWNL4221E",
    "unauthenticated",
    () => "The code is wrong, or has been used. Wait for the next one.",
  ),
  wrongCode: refusal(
    "IWNL4222E",
    "invalid",
    () => "The code is wrong, or has been used. Check the device's clock, and try the next one.",
  ),
  alreadyOn: refusal(
    "IWNL4223E",
    "conflict",
    (name: string) => `${name} already has an authenticator. Remove that one first.`,
  ),
  /** @remedy Check the name. mktotp sets one up. */
  notOn: refusal("IWNL4224E", "not-found", (name: string) => `${name} has no authenticator.`),
  notBegun: refusal(
    "IWNL4225E",
    "conflict",
    () => "No authenticator is waiting to be confirmed. Start again.",
  ),
};

export const tokenMessages = {
  created: message(
    "IWNL4250I",
    (name: string, owner: string, terms: string) =>
      `The API token ${name} of ${owner} was created. It ${terms}.`,
  ),
  revoked: message(
    "IWNL4251I",
    (name: string, owner: string) => `The API token ${name} of ${owner} was revoked.`,
  ),

  /** @remedy Choose another name, or revoke that token first. */
  exists: refusal(
    "IWNL4270E",
    "conflict",
    (name: string) => `You already have an API token named ${name}.`,
  ),
  /** @remedy Check the name with lstoken. */
  notFound: refusal(
    "IWNL4271E",
    "not-found",
    (name: string, owner: string) => `${owner} has no API token named ${name}.`,
  ),
  tooMany: refusal(
    "IWNL4272E",
    "conflict",
    (limit: number) => `A user can have ${count(limit, "API token")}. Revoke one first.`,
  ),
  signInNeeded: refusal(
    "IWNL4273E",
    "forbidden",
    () => "An API token cannot do this. Sign in with your password.",
  ),
  /** @remedy Sign in with a password, and make another with mktoken. */
  refused: refusal(
    "IWNL4274E",
    "unauthenticated",
    () => "The API token is unknown, expired or revoked, or its owner has no role now.",
  ),
};
