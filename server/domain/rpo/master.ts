/** A Global Mirror in TPC-R's words. */
import type { MirrorUnit, Pace } from "@/server/domain/kept-groups";
import type { GroupMaster } from "@/server/domain/readings";

export const MASTER_STATES: Record<GroupMaster["state"], string> = {
  running: "Running",
  pausing: "Pause in Progress",
  paused: "Paused",
  failed: "Fatal",
};

export const FLOW_STATES: Record<MirrorUnit["flow"], string> = {
  "catching-up": "Catching Up",
  current: "Running",
  stopped: "Stopped",
};

export const intervalText = ({ intervalSeconds }: Pace) =>
  intervalSeconds === null ? "Never" : `${intervalSeconds} s`;

export const sessionNumberText = (number: number) => `0x${number.toString(16).toUpperCase()}`;
