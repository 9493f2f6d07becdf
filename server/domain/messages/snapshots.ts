import { refusal } from "./message";

export const snapshotMessages = {
  noSuchGroup: refusal(
    "IWNL1201E",
    "not-found",
    (name: string) =>
      `The session has no snapshot group named ${name}, or its array is not answering.`,
  ),
  nameTaken: refusal(
    "IWNL1202E",
    "conflict",
    (name: string) => `The array has a snapshot group named ${name}. Choose another name.`,
  ),
  notRestorable: refusal(
    "IWNL1203E",
    "conflict",
    (name: string, why: string) => `The volumes cannot be restored from ${name}. ${why}`,
  ),
  actionNotValid: refusal(
    "IWNL1204E",
    "conflict",
    (action: string, name: string, why: string) =>
      `The action ${action} is not valid for snapshot group ${name}. ${why}`,
  ),
  choiceNotUsed: refusal(
    "IWNL1205E",
    "invalid",
    (flag: string, action: string) => `${action} takes no ${flag}.`,
  ),
  choiceNeeded: refusal(
    "IWNL1206E",
    "invalid",
    (flag: string, action: string) => `The action ${action} needs ${flag}.`,
  ),
};
