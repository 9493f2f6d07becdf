import type { ForEachStep } from "@/server/domain/session-types/steps";
import { awaitCopy } from "./awaiting";
import { bypass, copy } from "./copy";
import { copyInBackground, dropFlash, finishFlash, flash } from "./flashes";
import { endGroups, leaveGroups, pauseGroups, startGroups } from "./groups";
import { makeJournals, reflash, restore, settle } from "./journals";
import { dismantle, leaveKeptGroups } from "./kept/dismantle";
import { checkFlashes, prepareFlash, setRate, startFlash } from "./kept/flashes";
import { changeSnapshot, checkVolumes, restoreSnapshot, snapshot, ungroup } from "./kept/snapshots";
import { checkMirrors, join, mirror, pace } from "./kept/start";
import { open, stopMirror } from "./kept/stop";
import { ensurePaths } from "./paths";
import { clear, enable, enter, forget } from "./routes";
import { drain, failover, freeze, pause, release } from "./stop";
import { confirmSwap, quiesce, resumeHosts, swapHosts, validateHosts } from "./swap";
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
  "check-mirrors": checkMirrors,
  mirror,
  join,
  "await-image": awaitCopy,
  pace,
  "stop-mirror": stopMirror,
  open,
  "check-flashes": checkFlashes,
  "prepare-flash": prepareFlash,
  "start-flash": startFlash,
  "set-rate": setRate,
  dismantle,
  "leave-kept-groups": leaveKeptGroups,
  "check-volumes": checkVolumes,
  snapshot,
  "restore-snapshot": restoreSnapshot,
  "change-snapshot": changeSnapshot,
  ungroup,
  "validate-hosts": validateHosts,
  quiesce,
  "confirm-swap": confirmSwap,
  "swap-hosts": swapHosts,
  "resume-hosts": resumeHosts,
};
