import { message, refusal } from "./message";

export const connectionTestMessages = {
  passed: message("IWNL5530I", (address: string) => `The test of ${address} passed.`),
  /** Under the ID of its cause. */
  failed: (step: string, { id, message }: { id: string; message: string }) => ({
    id,
    text: `The connection test failed at the step ${step}. ${message}`,
  }),
  otherSystem: message(
    "IWNL5531E",
    (address: string, system: string, found: string) =>
      `${address} no longer leads to ${system}, but to ${found || "no system"}. Change the connection's address.`,
  ),
  noPasswords: refusal(
    "IWNL5532E",
    "conflict",
    (system: string) =>
      `The stored credentials of ${system} cannot be read. Change its connection, and enter them again.`,
  ),
};
