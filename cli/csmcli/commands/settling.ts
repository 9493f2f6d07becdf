/** cmdsess -wait. */
import { setTimeout as pause } from "node:timers/promises";
import type { Api } from "@/cli/csmcli/connection";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import type { Message } from "@/server/domain/messages/message";
import type { State } from "@/server/domain/session-types/definition";
import type { SessionView } from "@/server/domain/views";

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [100, 2_000];

/** The last word on a session that is meant to reach `wanted`, or nothing while it still may. */
function outcomeOf(session: SessionView, wanted: State): Message | undefined {
  const { name, state, status, progress, run, statusReason } = session;
  const missed = (reason: string) => csmcliMessages.settledOtherwise(name, state, wanted, reason);
  if (run?.state === "failed") {
    return missed(run.steps.find((step) => step.state === "failed")?.detail ?? statusReason);
  }
  // A silent array leaves the last state standing, which is no proof of it.
  if (session.busyWith !== null || status === "Unknown") return undefined;
  if (state !== wanted) return state === "Preparing" ? undefined : missed(statusReason);
  // Global Copy stays Preparing, so what it waits for is its first pass.
  const isCatchingUp = state === "Preparing" && progress !== null && progress < 100;
  if (isCatchingUp || run?.state === "waiting") return undefined;
  return csmcliMessages.settled(name, state);
}

export async function settle(api: Api, name: string, wanted: State, seconds: number) {
  const deadline = Date.now() + seconds * 1000;
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 1.5, LONGEST_PAUSE_MS)) {
    const session = await api.sessions.get.query({ name });
    const outcome = outcomeOf(session, wanted);
    if (outcome) return outcome;
    const leftMs = deadline - Date.now();
    if (leftMs <= 0) return csmcliMessages.notSettled(name, session.state, seconds, wanted);
    await pause(Math.min(pauseMs, leftMs));
  }
}
