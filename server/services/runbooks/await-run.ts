import { setTimeout as sleep } from "node:timers/promises";
import type { Services } from "@/server/services/context";
import { getRun } from "./listings";

const POLL_MS = 100;

/** The run, once it has ended, waits for a person, or is no longer this server's to carry out. */
export async function awaitRun(services: Services, id: number) {
  const isBusy = () => {
    const state = services.runner.going(id)?.run.state;
    return state !== undefined && state !== "Waiting";
  };
  while (isBusy()) await sleep(POLL_MS);
  return getRun(services, { id });
}
