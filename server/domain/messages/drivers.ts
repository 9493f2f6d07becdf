import { message } from "./message";

export const driverMessages = {
  dscliMissing: message(
    "IWNL3501E",
    (where: string) =>
      `IBM's dscli was not found ${where}. Install it on the Lockstep server, and put it on PATH or name it in LOCKSTEP_DSCLI.`,
  ),
  wrongPassword: message(
    "IWNL3502E",
    (address: string, user: string) =>
      `The HMC at ${address} refused the password of ${user}. Lockstep will not try it again, so that the account is not locked. Change the connection's credentials.`,
  ),
  hung: message(
    "IWNL3503E",
    (address: string, waitedMs: number) =>
      `The HMC at ${address} did not answer within ${Math.round(waitedMs / 1000)} s. It may be hung, or its site or network may be down.`,
  ),
  notConnected: message("IWNL3504E", (address: string, words: string) =>
    `dscli could not connect to the HMC at ${address}. Check the address and port. ${words}`.trim(),
  ),
  connectionLost: message(
    "IWNL3505E",
    (address: string) => `The connection to the HMC at ${address} was lost.`,
  ),
  refused: message("IWNL3506E", (words: string) => `The array says: ${words}`),
  unreadable: message(
    "IWNL3507E",
    (command: string, problem: string) =>
      `The answer to ${command} was not understood: ${problem}.`,
  ),
  unquotable: message(
    "IWNL3508E",
    (what: string) =>
      `dscli cannot be given this ${what}: it holds a control character, or both kinds of quotation mark.`,
  ),
  notRegistered: message(
    "IWNL3509E",
    (system: string) => `Lockstep has no connection to ${system}. Add it under Storage systems.`,
  ),
  silent: message("IWNL3510E", (system: string, problem: string) =>
    `${system} is not answering. ${problem}`.trim(),
  ),
  lostContact: message("IWNL3511W", (system: string, problem: string) =>
    `Lockstep lost contact with ${system}. ${problem}`.trim(),
  ),
  notAnId: message("IWNL3513E", (text: string, what: string) => `"${text}" is not a ${what} ID.`),
  overdue: message(
    "IWNL3514E",
    (waitedMs: number) =>
      `It did not answer within ${Math.round(waitedMs / 1000)} s. Its HMC or management port may be hung, or its site or network may be down.`,
  ),
  identityChanged: message(
    "IWNL3515E",
    (address: string, kind: string, fingerprint: string) =>
      `The system at ${address} shows another ${kind} than the one that was accepted: ${fingerprint}. Lockstep sent it no credentials. If the change is expected, an administrator can accept it under Storage systems.`,
  ),
  lacks: message("IWNL3516E", (system: string, what: string) => `${system} has no ${what}.`),
  backInContact: message("IWNL3512I", (system: string) => `${system} is answering again.`),
};
