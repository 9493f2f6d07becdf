import { table } from "@/server/domain/markdown";
import { severityOf } from "@/server/domain/messages/message";
import type { Definition } from "./message-definitions";

const VERBS = [
  ...[
    "Add",
    "Ask",
    "Change",
    "Check",
    "Choose",
    "Compare",
    "Connect",
    "Copy",
    "Correct",
    "Define",
    "Delete",
  ],
  ...[
    "Enable",
    "Enter",
    "Export",
    "Follow",
    "Free",
    "Give",
    "Have",
    "Import",
    "Install",
    "Keep",
    "Look",
  ],
  ...[
    "Make",
    "Name",
    "Open",
    "Pick",
    "Put",
    "Rebuild",
    "Rediscover",
    "Remove",
    "Renew",
    "Replace",
    "Restart",
  ],
  ...[
    "Restore",
    "Resume",
    "Review",
    "Revoke",
    "Run",
    "Save",
    "See",
    "Send",
    "Set",
    "Sign",
    "Split",
    "Start",
  ],
  ...[
    "Take",
    "Terminate",
    "Transfer",
    "Try",
    "Turn",
    "Upgrade",
    "Use",
    "Wait",
    "Withdraw",
    "Write",
  ],
].join("|");

/** A sentence that gives an order, perhaps after a condition. */
const ADVICE = new RegExp(`^((If|Unless|In|On|To) .*, (${VERBS.toLowerCase()})|${VERBS}) `);

/** A message says what happened and then what to do. Its tags stand in for either. */
export function explained({ id, text, cause, remedy }: Definition) {
  const sentences = text.split(/(?<=[.>]) (?=[A-Z])(?![^[]*\])/);
  const first = sentences.findIndex((one, at) => (at > 0 || cause) && ADVICE.test(one));
  const adviceAt = first < 0 ? sentences.length : first;
  const usual = severityOf({ id }) === "info" ? "None is needed." : "Put right what it names.";
  return {
    id,
    cause: cause ?? sentences.slice(0, adviceAt).join(" "),
    remedy: [...sentences.slice(adviceAt), remedy ?? []].flat().join(" ") || usual,
  };
}

const escaped = (text: string) => text.replace(/[<*[\\]/g, "\\$&");

const INTRODUCTION = `A message starts with its ID, which ends in \`I\` for information, \`W\` for a warning or \`E\` for an error. The console, the
event log, [csmcli](csmcli.md) and the APIs share them. Have scripts match the ID, since the words can change. Below, \\<name>
stands for a fact of the occasion, and \\[one / other] for wording that varies. An ID with two rows has two occasions.`;

/** The text of docs/messages.md. */
export function catalogue(definitions: Definition[]): string {
  const rows = definitions.map(explained).sort((one, other) => one.id.localeCompare(other.id));
  const tableOf = (isOwn: boolean) =>
    table(
      ["ID", "Cause", "Remedy"],
      rows
        .filter(({ id }) => id.startsWith("IWNL") === isOwn)
        .map(({ id, cause, remedy }) => [id, cause, remedy].map(escaped)),
    );
  const parts = [
    "# Messages",
    "<!-- Generated from server/domain/messages. To update it: npx vitest run cli/csmcli/reference -u -->",
    INTRODUCTION,
    "## TPC-R's IDs",
    "Lockstep gives these on the same occasions as TPC-R, in its own words.",
    tableOf(false),
    "## Lockstep's own IDs",
    tableOf(true),
  ];
  return `${parts.join("\n\n")}\n`;
}
