import { listed } from "@/server/domain/words";
import { message } from "./message";

export const swapMessages = {
  /** @remedy Check the host's agent and the network. Lockstep keeps trying. */
  hostLost: message("IWNL1301W", (host: string, problem: string) =>
    `Lockstep lost contact with the host ${host}. ${problem}`.trim(),
  ),
  hostBack: message("IWNL1302I", (host: string) => `The host ${host} is answering again.`),
  loaded: message(
    "IWNL1303I",
    (name: string, host: string) => `The configuration of session ${name} was loaded on ${host}.`,
  ),
  unloaded: message(
    "IWNL1304I",
    (name: string, host: string) =>
      `The configuration of session ${name} was unloaded from ${host}.`,
  ),
  /**
   * @remedy Repair the failed storage, and then give Start towards it to protect the hosts again.
   */
  triggered: message(
    "IWNL1305W",
    (name: string, host: string, volume: string) =>
      `${host} reports an I/O failure on ${volume}, so Lockstep is swapping session ${name}.`,
  ),
  swapped: message(
    "IWNL1306I",
    (name: string, role: string, pausedMs: number) =>
      `The hosts of session ${name} now run on ${role}. Their writes paused for ${pausedMs} ms.`,
  ),
  /** @remedy Put right the cause, and swap again if that is still needed. */
  stayed: message(
    "IWNL1307W",
    (name: string, role: string, why: string) =>
      `The hosts of session ${name} did not swap, and run on ${role} as before: ${why}.`,
  ),
  /** @remedy Repair those members, and start them again on the volumes that are now active. */
  partitioned: message(
    "IWNL1308W",
    (name: string, members: string[], why: string) =>
      `As the policy of session ${name} asks, Lockstep partitioned out ${listed(members)}. ${why}`,
  ),
  /** @remedy Enable it again with chsess -disableHS no, or -disableOHS no. */
  disabledByOperator: message(
    "IWNL1320W",
    (name: string) =>
      `HyperSwap is disabled by the operator in session ${name}. Hosts will get I/O errors if their storage fails.`,
  ),
  /** @remedy Put right the cause, and then give Start or enable it with chsess. */
  disabled: message(
    "IWNL1309E",
    (name: string, why: string) =>
      `HyperSwap is disabled in session ${name} until its next Start, or until it is enabled again. ${why}`,
  ),
};
