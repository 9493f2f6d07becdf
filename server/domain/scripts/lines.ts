/** csmcli commands as text, which csmcli reads back as they were meant. */
import type { Choices } from "@/server/domain/planning/snapshots";

/** True is a switch, and undefined is left out. */
export type LineFlags = Record<string, string | number | true | undefined>;

export const escaped = (text: string) => text.replace(/["'*]/g, "\\$&");

/**
 * A leading dash would read as a flag, and a last backslash would escape the closing quotation
 * mark. A blank guards against each, and the server trims it.
 */
function word(text: string) {
  if (/^\w[\w.:/-]*$/.test(text)) return text;
  return `"${escaped(text).replace(/^(?=[-–])|(?<=\\)$/g, " ")}"`;
}

export function commandLine(command: string, flags: LineFlags, ...args: string[]): string {
  const given = Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return value === true ? `-${name}` : `-${name} ${word(String(value))}`;
  });
  return [command, ...given, ...args.map(word)].join(" ");
}

const choiceFlags = ({ newName, priority, restoreFrom }: Choices = {}): LineFlags => ({
  newname: newName,
  priority,
  restorefrom: restoreFrom,
});

/** Without -quiet, so that a line which is pasted asks as its dialog does. */
export const sessionCommandLine = (run: { name: string; action: string; choices?: Choices }) =>
  commandLine("cmdsess", { action: run.action, ...choiceFlags(run.choices) }, run.name);

export const snapshotCommandLine = (run: {
  session: string;
  group: string;
  action: string;
  choices?: Choices;
}) =>
  commandLine(
    "cmdsnapgrp",
    { action: run.action, group: run.group, ...choiceFlags(run.choices) },
    run.session,
  );
