/** Keeping runbooks, and the webhooks that their steps call. */
import { action, listing, pages } from "@/cli/csmcli/command";
import { missing } from "@/cli/csmcli/failure";
import { writeBytes } from "@/cli/csmcli/files";
import { choice, commaList, required, text } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { readRunbook, type Contents } from "@/cli/csmcli/runbook-file";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { describeStep, numbered, sessionOf } from "@/server/domain/runbooks/steps";
import { TEMPLATE_NAMES } from "@/server/domain/runbooks/template-names";
import { requireChange, timeText } from "./common";
import { askSecret, confirmReplacing, REPLACING } from "./prompts";

export const RUNBOOK: Operand = { name: "runbook_name", help: "The runbook." };
const WEBHOOK: Operand = { name: "webhook_name", help: "The name that steps call it by." };

const FILE = text("file", "Its description and stages in JSON, as exportrunbook writes them.");
const DESCRIPTION = text("description", "Up to 500 characters.");

export const runbookCommands = {
  mkrunbook: action({
    summary: "Create a runbook, from a file or from a template.",
    needs: "operate",
    flags: {
      file: FILE,
      template: choice(TEMPLATE_NAMES, "Work its steps out for -sessions."),
      sessions: commaList("session", "The sessions that the template is for."),
      desc: DESCRIPTION,
    },
    exclusive: [
      ["file", "template"],
      ["file", "sessions"],
    ],
    operand: RUNBOOK,
    async run({ api, flags: { file, template, sessions, desc }, arg: name }) {
      const contents: Contents | undefined =
        file === undefined
          ? template &&
            sessions && { stages: await api.runbooks.draft.query({ template, sessions }) }
          : await readRunbook(file);
      if (!contents) throw missing("mkrunbook", "-file, or -template with -sessions");
      return api.runbooks.create.mutate({
        ...contents,
        name,
        description: desc ?? contents.description,
      });
    },
  }),

  chrunbook: action({
    summary: "Change a runbook. New steps disable its schedules.",
    needs: "operate",
    flags: { file: FILE, desc: DESCRIPTION, newname: text("name", "Another name.") },
    operand: RUNBOOK,
    async run(call) {
      const { api, flags, arg: name } = call;
      requireChange(call);
      const contents = flags.file === undefined ? undefined : await readRunbook(flags.file);
      const description = flags.desc ?? contents?.description;
      return api.runbooks.update.mutate({ ...contents, name, description, newName: flags.newname });
    },
  }),

  exportrunbook: action({
    summary: "Write a runbook to a file, for mkrunbook and chrunbook.",
    needs: "view",
    asks: true,
    flags: { file: required(text("file", REPLACING)) },
    operand: RUNBOOK,
    async run({ api, flags: { file }, arg, confirm }) {
      const { name, description, stages } = await api.runbooks.get.query({ name: arg });
      await confirmReplacing(confirm, file);
      await writeBytes(file, Buffer.from(`${JSON.stringify({ description, stages }, null, 2)}\n`));
      return { messages: [says.exported(name, file)] };
    },
  }),

  lsrunbook: listing({
    summary: "List runbooks.",
    flags: { session: text("session", "Only those with a step for this session.") },
    rows: ({ api, flags: { session } }) =>
      pages((paging) => api.runbooks.list.query({ ...paging, session })),
    columns: {
      Name: ({ name }) => name,
      Steps: ({ steps }) => steps,
      Sessions: ({ sessions }) => sessions.join(";"),
      "Last Run": ({ lastRun }) => lastRun?.id,
      "Last State": ({ lastRun }) => lastRun?.state,
      Description: ({ description }) => description,
      "Changed By": ({ changedBy }) => changedBy,
      Changed: ({ changedAt }) => timeText(changedAt),
    },
    short: ["Name", "Steps", "Sessions", "Last Run", "Last State"],
  }),

  lsrunbooksteps: listing({
    summary: "List the steps of a runbook.",
    operand: RUNBOOK,
    async rows({ api, arg: name }) {
      const { stages } = await api.runbooks.get.query({ name });
      return numbered(stages).map((one) => ({ ...one, stage: stages[one.stage]?.name }));
    },
    columns: {
      Step: ({ number }) => number,
      Stage: ({ stage }) => stage,
      Session: ({ step }) => sessionOf(step),
      Action: ({ step }) => describeStep(step),
    },
  }),

  rmrunbook: action({
    summary: "Delete a runbook. Its runs and their reports stay.",
    needs: "operate",
    asks: true,
    operand: RUNBOOK,
    async run({ api, arg: name, confirm }) {
      await confirm(`Delete the runbook ${name}?`);
      return api.runbooks.remove.mutate({ name });
    },
  }),

  setrunhook: action({
    summary: "Add or change a webhook that runbooks may call.",
    notes:
      "It prompts for the URL, which may hold a token, and then for the signing secret. Without a terminal, they are read from standard input, a line each.",
    needs: "administer",
    operand: WEBHOOK,
    async run(call) {
      const url = await askSecret(call, "the URL");
      const secret = await askSecret(call, "the signing secret");
      return call.api.runbooks.webhooks.set.mutate({ name: call.arg, url, secret });
    },
  }),

  lsrunhook: listing({
    summary: "List the webhooks that runbooks may call.",
    rows: ({ api }) => api.runbooks.webhooks.list.query(),
    columns: { Name: ({ name }) => name, Destination: ({ origin }) => origin },
  }),

  rmrunhook: action({
    summary: "Remove a webhook that no runbook calls.",
    needs: "administer",
    asks: true,
    operand: WEBHOOK,
    async run({ api, arg: name, confirm }) {
      await confirm(`Remove the webhook ${name}?`);
      return api.runbooks.webhooks.remove.mutate({ name });
    },
  }),
};
