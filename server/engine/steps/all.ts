import type { ForEachStep } from "@/server/domain/session-types/steps";
import { awaitCopy, bypass, copy } from "./copy";
import { copyInBackground, dropFlash, finishFlash, flash } from "./flashes";
import { endGroups, leaveGroups, pauseGroups, startGroups } from "./groups";
import { makeJournals, reflash, restore, settle } from "./journals";
import { ensurePaths } from "./paths";
import { clear, enable, enter, forget } from "./routes";
import { drain, failover, freeze, pause, release } from "./stop";
import type { Work } from "./work";

export const STEPS: ForEachStep<Promise<void>, [Work]> = {
  enter,
  enable,
  refresh: (_, work) => work.look(),
  forget,
  paths: ensurePaths,
  copy,
  "await-copy": awaitCopy,
  bypass,
  clear,
  freeze,
  release,
  pause,
  drain,
  failover,
  journal: makeJournals,
  "start-groups": startGroups,
  "pause-groups": pauseGroups,
  "end-groups": endGroups,
  "leave-groups": leaveGroups,
  settle,
  restore,
  reflash,
  flash,
  "copy-in-background": copyInBackground,
  "finish-flash": finishFlash,
  "drop-flash": dropFlash,
};
