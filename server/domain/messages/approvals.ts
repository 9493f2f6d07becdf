import type { AccessRole } from "@/server/domain/access";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { count } from "@/server/domain/words";
import { message, Refusal, refusal } from "./message";

/** Ends a call that was neither done nor turned down. */
export class AwaitingApproval extends Refusal {
  /**
   * @cause Dual control is on, so the change waits as a request. Nothing has been done yet.
   * @remedy Have a second person approve it before it expires.
   */
  static readonly ID = "IWNL4300W";

  constructor(
    readonly request: number,
    summary: string,
    minutes: number,
  ) {
    const text = `Nothing has been done yet: a second person must approve request ${request} within ${count(minutes, "minute")}. ${summary}.`;
    super("conflict", AwaitingApproval.ID, text);
  }
}

const roleText = (role: AccessRole | undefined) => (role ? ROLE_NAMES[role] : "no role");

export const roleChangeText = (name: string, from?: AccessRole, to?: AccessRole) =>
  from === to
    ? `Rights of ${name}: ${roleText(to)}.`
    : `Rights of ${name}: from ${roleText(from)} to ${roleText(to)}.`;

const decided = (id: string, verb: string) =>
  message(
    id,
    (by: string, request: number, requester: string, summary: string) =>
      `${by} ${verb} request ${request} of ${requester}: ${summary}.`,
  );

export const approvalMessages = {
  on: message(
    "IWNL4301I",
    () => "Dual control is on. Overwriting data and changing access need a second person.",
  ),
  /** @remedy If that was not meant, turn it on again with setdualcontrol. */
  off: message("IWNL4302W", () => "Dual control is off. One person can do all that a role allows."),
  approved: decided("IWNL4303I", "approved"),
  rejected: decided("IWNL4304I", "rejected"),
  withdrawn: decided("IWNL4305I", "withdrew"),

  /** @remedy Check the number with lsapproval. */
  notFound: refusal("IWNL4320E", "not-found", (id: number) => `There is no request ${id}.`),
  /** @remedy If the change is still needed, ask for it again. */
  closed: refusal(
    "IWNL4321E",
    "conflict",
    (id: number, state: string) => `Request ${id} no longer waits: its state is ${state}.`,
  ),
  own: refusal(
    "IWNL4322E",
    "forbidden",
    () => "Nobody can approve their own request. Ask someone else who may do the same.",
  ),
  changed: refusal(
    "IWNL4323E",
    "conflict",
    () => "The request is void, since what it would do has changed. Nothing was done. Ask again.",
  ),
  /** @remedy Have somebody who may do it ask again. */
  requesterGone: refusal(
    "IWNL4324E",
    "conflict",
    (name: string) => `The request is void, since ${name} may no longer do this.`,
  ),
  /** @remedy Make another local administrator first. */
  twoAdministrators: refusal(
    "IWNL4325E",
    "conflict",
    () =>
      "Dual control needs two local administrators, so that one can approve the other even while the directory is down.",
  ),
  /** @remedy None is needed. */
  already: refusal(
    "IWNL4326E",
    "conflict",
    (isOn: boolean) => `Dual control is already ${isOn ? "on" : "off"}.`,
  ),
  tooMany: refusal(
    "IWNL4327E",
    "conflict",
    (limit: number) => `You have ${limit} requests waiting. Withdraw one first.`,
  ),
};
