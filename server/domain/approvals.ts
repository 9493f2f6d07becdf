import type { Permission } from "./access";

/** What can wait for a second person, and what both people need. The names are stored. */
export const REQUEST_KINDS = {
  "sessions.run": "operate",
  "snapshots.run": "operate",
  "copySets.add": "operate",
  "runbooks.start": "operate",
  "runbooks.resume": "operate",
  "schedules.create": "operate",
  "schedules.update": "operate",
  "schedules.runAt": "operate",
  "schedules.run": "operate",
  "users.create": "administer",
  "users.update": "administer",
  "users.remove": "administer",
  "groups.create": "administer",
  "groups.update": "administer",
  "groups.remove": "administer",
  "authorizations.create": "administer",
  "authorizations.update": "administer",
  "authorizations.remove": "administer",
  "totp.reset": "administer",
  "directory.set": "administer",
  "directory.remove": "administer",
  "servers.setStandby": "administer",
  "dualControl.set": "administer",
} as const satisfies Record<string, Permission>;

export type RequestKind = keyof typeof REQUEST_KINDS;

/** "Failed" was approved, and then did not succeed. */
export const REQUEST_STATES = [
  "Waiting",
  "Approved",
  "Failed",
  "Rejected",
  "Withdrawn",
  "Expired",
  "Void",
] as const;

export type RequestState = (typeof REQUEST_STATES)[number];

export const REQUEST_MINUTES = 60;
