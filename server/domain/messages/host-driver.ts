import { message } from "./message";

export const hostDriverMessages = {
  /** @remedy Put right what it names. The agent's log may say more. */
  refused: message("IWNL3560E", (words: string) => `The host says: ${words}`),
  notAnAgent: message(
    "IWNL3561E",
    (address: string) =>
      `What answers at ${address} does not speak Lockstep's agent protocol. Check the port. Lockstep needs its own agent there: it cannot use IBM's HyperSwap address space or AIX agent.`,
  ),
  noSharedVersion: message(
    "IWNL3562E",
    (address: string, version: number, words: string) =>
      `The host at ${address} does not speak version ${version} of the agent protocol. Upgrade the older of the two. It says: ${words}`,
  ),
  tooLong: message(
    "IWNL3563E",
    (address: string, limitBytes: number) =>
      `The host at ${address} sent a message of more than ${limitBytes / 2 ** 20} MiB. Check that the port is an agent's.`,
  ),
};
