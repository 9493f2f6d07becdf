import { capitalized, count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const either = (items: string[]) =>
  items.length > 3 ? `${items.slice(0, 3).join(", ")} or the like` : items.join(" or ");

/** Why a step cannot be done, or was not. */
export const stepFaults = {
  noSession: (name: string) => `No session is named ${name}.`,
  noWebhook: (name: string) => `No webhook is named ${name}.`,
  noCommand: (type: string, commands: readonly string[]) =>
    `A ${type} session has no such command. It has ${commands.join(", ")}.`,
  never: (type: string) => `A ${type} session can never do this.`,
  stillCopying:
    "The session will still be copying. A wait for Prepared must come before this step.",
  notEnabled: "It needs Enable Copy first.",
  wrongState: (states: string[]) => `The session will be ${either(states)} by then.`,
  afterProblem: "It was not checked, since an earlier step of this session would fail.",
  needless: "The session is there already, so nothing is issued.",
  silent: (systems: string) => `${systems} is out of reach now.`,
  prunes: (keep: number, surplus: string[]) =>
    `Numbered snapshot groups beyond the newest ${keep} are deleted${surplus.length > 0 ? `, among them ${listed(surplus)}` : ""}.`,
  routeChanged: "The session's direction is not the one that was confirmed.",
  membersChanged: "The session's copy sets have changed since the run was confirmed.",
  verdictChanged: (verdict: string) =>
    `Recoverable has become ${verdict} since the run was confirmed.`,
  production: "It could overwrite or move production, which a schedule never confirms.",
  unapproved: "Dual control is on, and no second person has approved this run.",
  leftOut: (user: string) => `${user} left it out.`,
  willNotSettle: (state: string, why: string) => `The session is ${state}. ${why}`,
  timedOut: (minutes: number, lack: string) =>
    `It gave up after ${count(minutes, "minute")}. ${lack}`,
  exposed: (seconds: number) => `The data exposure is ${count(seconds, "second")}.`,
  synchronous: "The copy is synchronous, and in sync.",
  awaitingGroups: "No consistency group that began after this step has been completed yet.",
  groupFormed: "A consistency group that began after this step has been completed.",
  undated:
    "The mirror is in sync. Its array dates no copy, so it cannot show that the last write has arrived.",
  blocked: (texts: string[]) => `Recovery is blocked. ${texts.join(" ")}`,
  pruned: (names: string[]) =>
    names.length > 0 ? `Deleted ${listed(names)}.` : "There was none to delete.",
  confirmedBy: (user: string) => `Confirmed by ${user}.`,
  secretLost: (name: string) =>
    `The address of the webhook ${name} cannot be read with this server's key. Set it again.`,
  noPracticeVolumes: (type: string) => `A ${type} session has no practice volumes.`,
  noPracticeNow: (where: string) => `It is ${where}, where it makes no practice copy.`,
  groupsChanged: "The snapshot groups have changed meanwhile.",
  cutShort: (command: string) =>
    `${command} was cut short. The session's timeline has the details.`,
  unsoundPractice: (why: string) => `The practice copy is not shown to be consistent. ${why}`,
  halted: "Its run was stopped first.",
  oldJournal:
    "The run was stopped, since its journal came from a replica or a backup. See where the sessions are before you resume it.",
};

export const runbookMessages = {
  created: message("IWNL7600I", (name: string) => `The runbook ${name} was created.`),
  changed: message("IWNL7601I", (name: string) => `The runbook ${name} was changed.`),
  deleted: message("IWNL7602I", (name: string) => `The runbook ${name} was deleted.`),
  started: message(
    "IWNL7603I",
    (run: string, consent: string) => `${capitalized(run)} has started, ${consent}.`,
  ),
  completed: message("IWNL7604I", (run: string) => `${capitalized(run)} has completed.`),
  /** @remedy Put right the cause and resume the run, or cancel it. */
  failed: message(
    "IWNL7605E",
    (run: string, why: string) => `${capitalized(run)} has stopped. ${why}`,
  ),
  /** @remedy Do what it says, and then resume the run. */
  waiting: message(
    "IWNL7606W",
    (run: string, text: string) => `${capitalized(run)} is waiting for a person: ${text}`,
  ),
  howToContinue: message(
    "IWNL7614I",
    (run: number, step: number) =>
      `When that is done, press Done in the console, or give continuerun -step ${step} ${run} in another terminal.`,
  ),
  continued: message(
    "IWNL7607I",
    (run: string, user: string, text: string) => `${user} let ${run} go on. ${text}`,
  ),
  resumed: message(
    "IWNL7608I",
    (run: string, user: string, consent: string) => `${user} resumed ${run}, ${consent}.`,
  ),
  cancelled: message(
    "IWNL7609I",
    (run: string, user: string) =>
      `${user} cancelled ${run}. A command that has begun will finish, and nothing is undone.`,
  ),
  takenUp: message(
    "IWNL7610I",
    (run: string) => `${capitalized(run)} was taken up after a restart or a takeover.`,
  ),
  webhookSet: message(
    "IWNL7611I",
    (name: string, origin: string) => `The webhook ${name} now calls ${origin}.`,
  ),
  webhookRemoved: message("IWNL7612I", (name: string) => `The webhook ${name} was removed.`),
  /** @remedy Read the lines above it, and answer y or n. */
  confirm: message(
    "IWNL7613W",
    (title: string, steps: number) =>
      `${title} has ${count(steps, "step")} to do. Do you want to continue?`,
  ),
  reportWritten: message("IWNL7615I", (file: string) => `The report was written to ${file}.`),
  /** @remedy Check the state of its sessions: the steps that had ended are not undone. */
  endedCancelled: message(
    "IWNL7616E",
    (run: string, user: string) => `${capitalized(run)} was cancelled by ${user}.`,
  ),

  exported: message(
    "IWNL7617I",
    (name: string, file: string) => `The runbook ${name} was written to ${file}.`,
  ),
  stepDone: message(
    "IWNL7618I",
    (step: string, detail: string | null) => `${step} is done.${detail ? ` ${detail}` : ""}`,
  ),
  /** @remedy Change the step, or bring its session to a state in which it is valid. */
  stepWouldFail: message("IWNL7619E", (step: string, why: string) => `${step} would fail. ${why}`),

  /** @remedy Check the name against the list of runbooks. */
  notFound: refusal("IWNL7620E", "not-found", (name: string) => `No runbook is named ${name}.`),
  /** @remedy Choose another name. */
  exists: refusal("IWNL7621E", "conflict", (name: string) => `A runbook is already named ${name}.`),
  tooMany: refusal(
    "IWNL7622E",
    "conflict",
    (limit: number, noun: string) => `There are ${count(limit, noun)} already. Delete one first.`,
  ),
  /** @remedy Change or remove that step. */
  impossible: refusal(
    "IWNL7623E",
    "invalid",
    (step: string, why: string) => `${step} could never run. ${why}`,
  ),
  /** @remedy Put right the cause, and start the run again. */
  wouldFail: refusal(
    "IWNL7624E",
    "conflict",
    (step: string, why: string) => `${step} would fail, so nothing was done. ${why}`,
  ),
  /** @remedy Choose another template, or write the steps yourself. */
  templateUnfit: refusal(
    "IWNL7625E",
    "invalid",
    (template: string, session: string, type: string) =>
      `The template "${template}" does not fit ${session}, a ${type} session, which lacks a command that it needs.`,
  ),
  usesSession: refusal(
    "IWNL7626E",
    "conflict",
    (session: string, runbooks: string[]) =>
      `Session ${session} is used by the ${runbooks.length === 1 ? "runbook" : "runbooks"} ${listed(runbooks, 10)}. Take it out there first.`,
  ),
  hasSchedules: refusal(
    "IWNL7627E",
    "conflict",
    (name: string, schedules: string[]) =>
      `The runbook ${name} is run by a schedule. Delete ${listed(schedules, 10)} first.`,
  ),
  overlaps: refusal(
    "IWNL7628E",
    "conflict",
    (run: string) => `${capitalized(run)} is still under way. Wait for it, or cancel it.`,
  ),
  /** @remedy Check the number against the list of runs. */
  noSuchRun: refusal("IWNL7629E", "not-found", (id: number) => `There is no run ${id}.`),
  /** @remedy Look at the run again: somebody else may have acted on it. */
  wrongState: refusal(
    "IWNL7630E",
    "conflict",
    (run: string, state: string, verb: string) =>
      `${capitalized(run)} cannot be ${verb}, since its state is ${state}.`,
  ),
  confirmationVoid: refusal(
    "IWNL7631E",
    "conflict",
    () =>
      "The steps or a session have changed since the dry run. Nothing was done. Look at it again.",
  ),
  /** @remedy Name only sessions that the runbook has. */
  notInRunbook: refusal(
    "IWNL7632E",
    "invalid",
    (session: string) => `No step is for session ${session}, so it cannot be left out.`,
  ),
  /** @remedy Give the number of one of its steps. */
  noSuchStep: refusal(
    "IWNL7633E",
    "invalid",
    (number: number, steps: number) => `There is no step ${number}: the last is ${steps}.`,
  ),
  notAtPause: refusal(
    "IWNL7634E",
    "conflict",
    (run: string, pauses: number[]) =>
      `${capitalized(run)} is waiting at step ${pauses.join(" and ")}. Name the one that is done.`,
  ),
  /** @remedy Put right the cause, or drill a session of a practice type. */
  noPractice: refusal(
    "IWNL7635E",
    "conflict",
    (session: string, why: string) => `Session ${session} cannot be drilled. ${why}`,
  ),
  /** @remedy Check the name, or define that webhook first. */
  noSuchWebhook: refusal("IWNL7636E", "not-found", stepFaults.noWebhook),
  webhookInUse: refusal(
    "IWNL7637E",
    "conflict",
    (name: string, runbooks: string[]) =>
      `The webhook ${name} is called by ${listed(runbooks, 10)}. Take it out there first.`,
  ),
  /**
   * Its text becomes the step's detail.
   * @cause A step of a run failed, for the reason that the message gives.
   * @remedy Put that right and resume the run, or cancel it.
   */
  stepFailed: refusal("IWNL7638E", "failed", (why: string) => why),
  notConfirmed: refusal(
    "IWNL7639E",
    "conflict",
    (why: string) => `${why} Nothing was issued. Resume the run to confirm it as things stand.`,
  ),
  /**
   * @remedy Give that user the role back, or have somebody who has it start the run or enable the
   * schedule.
   */
  actorGone: refusal(
    "IWNL7640E",
    "forbidden",
    (user: string) => `It acts for ${user}, who may no longer operate sessions.`,
  ),
  changedMeanwhile: refusal(
    "IWNL7641E",
    "conflict",
    (name: string, user: string) =>
      `${user} has changed the runbook ${name} since you opened it. Open it again.`,
  ),
  /** @remedy Leave out fewer sessions or steps. */
  nothingLeft: refusal("IWNL7642E", "invalid", () => "That leaves no step to run."),
  /** @remedy Correct the file, or write it again with that command. */
  badFile: message(
    "IWNL7643E",
    (file: string, why: string) => `${file} is not a runbook as exportrunbook writes it. ${why}`,
  ),
};
