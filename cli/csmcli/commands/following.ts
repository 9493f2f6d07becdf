/** Staying with a run until it ends. The run belongs to the server, and outlives this. */
import { setTimeout as pause } from "node:timers/promises";
import type { Call } from "@/cli/csmcli/command";
import { checkWritable, writeBytes } from "@/cli/csmcli/files";
import { text, toggle } from "@/cli/csmcli/flags";
import type { Outputs } from "@/server/api/trpc/router";
import type { Message } from "@/server/domain/messages/message";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { isAtPause, nameRun, type Entry } from "@/server/domain/runbooks/run";
import { describeStep, nameStep } from "@/server/domain/runbooks/steps";

type Run = Outputs["runbooks"]["run"];

export const REPORT = {
  report: text(
    "file",
    "Write the run's HTML report here, however it ends, in place of any such file.",
  ),
};
export const FOLLOW = { ...REPORT, nowait: toggle("Return once the run has begun.") };

export type Follower = Pick<Call, "api" | "shell" | "quiet"> & {
  flags: { report?: string; nowait?: true };
};

const LOOK_MS = 500;
/** Enough for a restart of the server. */
const PATIENCE_MS = 120_000;

async function look({ api, shell }: Follower, id: number): Promise<Run> {
  const giveUpAt = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await api.runbooks.run.query({ id });
    } catch (error) {
      if (shell.connection.explain(error).kind !== "connection" || Date.now() > giveUpAt)
        throw error;
    }
    await pause(LOOK_MS);
  }
}

/** Only a person answers a pause. -quiet does not, and leaves it for the console or continuerun. */
async function meetPause({ api, shell, quiet }: Follower, run: Run, { number, step }: Entry) {
  await shell.say([says.waiting(nameRun(run), "text" in step ? step.text : describeStep(step))]);
  const canAsk = !quiet && shell.terminal.isAttended;
  const answer = canAsk ? await shell.terminal.ask(`Is step ${number} done? [y/n]:`) : undefined;
  if (!/^y(es)?$/i.test(answer?.trim() ?? "")) {
    return shell.say([says.howToContinue(run.id, number)]);
  }
  await shell.say((await api.runbooks.proceed.mutate({ id: run.id, step: number })).messages);
}

function outcomeOf(run: Run): Message {
  if (run.cancelledBy) return says.endedCancelled(nameRun(run), run.cancelledBy);
  return run.failure ? says.failed(nameRun(run), run.failure) : says.completed(nameRun(run));
}

/** Before a run begins, so that a mistyped path does not fail a command whose work was done. */
export async function checkReport({ flags }: Follower) {
  if (flags.report !== undefined) await checkWritable(flags.report);
}

export async function writeReport(file: string, html: string) {
  await writeBytes(file, Buffer.from(html));
  return { messages: [says.reportWritten(file)] };
}

export async function follow(
  call: Follower,
  { id, messages }: { id: number; messages: Message[] },
) {
  const { shell, flags } = call;
  await shell.say(messages);
  if (flags.nowait) return undefined;
  const [told, met] = [new Set<number>(), new Set<number>()];
  for (;;) {
    const run = await look(call, id);
    for (const entry of run.entries) {
      if (entry.state === "done" && !told.has(entry.number)) {
        told.add(entry.number);
        await shell.say([says.stepDone(nameStep(entry), entry.detail)]);
      } else if (isAtPause(entry) && !met.has(entry.number)) {
        met.add(entry.number);
        await meetPause(call, run, entry);
      }
    }
    if (run.endedAt !== null) {
      await shell.say([outcomeOf(run)]);
      if (flags.report === undefined) return undefined;
      return writeReport(flags.report, (await call.api.runbooks.report.query({ id })).html);
    }
    await pause(LOOK_MS);
  }
}
