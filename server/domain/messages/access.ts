import type { AccessRole, PrincipalType } from "@/server/domain/access";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const granted = (id: string, role: AccessRole) =>
  message(
    id,
    (type: PrincipalType, name: string) => `The ${type} ${name} has the ${ROLE_NAMES[role]} role.`,
  );

const orNone = (names: string[]) => listed(names, 20) || "none";

export const accessMessages = {
  signedIn: message("IWNL4001I", (name: string) => `${name} signed in.`),
  signedOut: message("IWNL4002I", (name: string) => `${name} signed out.`),
  passwordSet: message("IWNL4003I", (name: string) => `The password of ${name} was changed.`),
  /** @remedy If that was not expected, find out who can run commands on the server. */
  passwordReset: message(
    "IWNL4008W",
    (name: string) => `The password of ${name} was reset from the server's command line.`,
  ),
  created: message(
    "IWNL4004I",
    (type: PrincipalType, name: string) => `The ${type} ${name} was created.`,
  ),
  deleted: message(
    "IWNL4005I",
    (type: PrincipalType, name: string) => `The ${type} ${name} was deleted.`,
  ),
  groupsSet: message(
    "IWNL4006I",
    (name: string, groups: string[]) => `The groups of ${name} are now: ${orNone(groups)}.`,
  ),
  membersSet: message(
    "IWNL4007I",
    (name: string, members: string[]) => `The members of ${name} are now: ${orNone(members)}.`,
  ),
  roleGranted: {
    admin: granted("IWNR4017I", "admin"),
    operator: granted("IWNR4016I", "operator"),
    monitor: granted("IWNR4018I", "monitor"),
  },
  sessionGranted: message(
    "IWNR4026I",
    (type: PrincipalType, name: string, session: string) =>
      `The ${type} ${name} may operate session ${session}.`,
  ),
  revoked: message(
    "IWNR4013I",
    (type: PrincipalType, name: string) => `The ${type} ${name} no longer has a role.`,
  ),

  notSignedIn: refusal(
    "IWNL4020E",
    "unauthenticated",
    () => "You are not signed in, or your sign-in has ended. Sign in again.",
  ),
  /** @remedy Enter them again, or have an administrator reset the password. */
  wrongCredentials: refusal(
    "IWNL4021E",
    "unauthenticated",
    () => "The user name or password is wrong.",
  ),
  noRole: refusal(
    "IWNL4022E",
    "unauthenticated",
    (name: string) => `${name} has no role in Lockstep. Ask an administrator for one.`,
  ),
  throttled: refusal(
    "IWNL4023E",
    "too-many",
    (waitMs: number) =>
      `Too many wrong passwords. Try again in ${count(Math.ceil(waitMs / 60_000), "minute")}.`,
  ),
  /** @remedy Ask an administrator to do it, or for a higher role. */
  roleTooLow: refusal(
    "IWNL4024E",
    "forbidden",
    (name: string, role: AccessRole) =>
      `${name} has the ${ROLE_NAMES[role]} role, which is not authorized to do this.`,
  ),
  /** @remedy Ask an administrator to run chauth with that session. */
  sessionNotGranted: refusal(
    "IWNL4025E",
    "forbidden",
    (name: string, session: string) =>
      `${name} is not authorized to operate session ${session}. An administrator can grant it.`,
  ),
  /** @remedy Enter it again. */
  wrongPassword: refusal("IWNL4026E", "invalid", () => "The current password is wrong."),
  /** @remedy Choose another name. */
  exists: refusal(
    "IWNL4027E",
    "conflict",
    (type: PrincipalType, name: string) => `A ${type} named ${name} already exists.`,
  ),
  /** @remedy Check the name with lsuser or lsusergrp. */
  notFound: refusal(
    "IWNL4028E",
    "not-found",
    (type: PrincipalType, name: string) => `No local ${type} is named ${name}.`,
  ),
  alreadyAuthorized: refusal(
    "IWNL4029E",
    "conflict",
    (type: PrincipalType, name: string) =>
      `The ${type} ${name} already has a role. Change that role instead.`,
  ),
  /** @remedy Check the name with lsauth, or grant a role with mkauth. */
  notAuthorized: refusal(
    "IWNL4030E",
    "not-found",
    (type: PrincipalType, name: string) => `No role has been granted to a ${type} named ${name}.`,
  ),
  /** @remedy Leave out the sessions, or give that role. */
  sessionsNeedOperator: refusal(
    "IWNL4031E",
    "invalid",
    () => "Sessions can be granted only with the Operator role.",
  ),
  /** @remedy Give what is to change. */
  nothingToChange: refusal(
    "IWNL4033E",
    "invalid",
    (type: PrincipalType, name: string) => `No change was given for the ${type} ${name}.`,
  ),
  /** @remedy Use one of those names. */
  noUserToReset: refusal(
    "IWNL4034E",
    "not-found",
    (name: string, administrators: string[]) =>
      `No local user is named ${name}. The administrators are: ${orNone(administrators)}.`,
  ),
  lastAdministrator: refusal(
    "IWNL4032E",
    "conflict",
    () =>
      "This would remove the last administrator who can sign in. Make another administrator first.",
  ),
};
