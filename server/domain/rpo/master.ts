/** A Global Mirror master in TPC-R's words. */
import type { GroupMaster } from "@/server/domain/readings";

export const MASTER_STATES: Record<GroupMaster["state"], string> = {
  running: "Running",
  pausing: "Pause in Progress",
  paused: "Paused",
  failed: "Fatal",
};

export const sessionNumberText = (number: number) => `0x${number.toString(16).toUpperCase()}`;
