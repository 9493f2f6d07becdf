import { message } from "./message";

export const settingMessages = {
  heartbeatOn: message(
    "IWNR1204I",
    () =>
      "The heartbeat is on. Lockstep suspends a Metro Mirror session whose source is silent for half its hold time.",
  ),
  heartbeatOff: message(
    "IWNL5100I",
    () => "The heartbeat is off. A silent source no longer suspends a session.",
  ),
  heartbeatShown: message("IWNR1208I", () => "The heartbeat setting is shown above."),
};
