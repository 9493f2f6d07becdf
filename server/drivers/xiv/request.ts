/** XCLI requests. Each holds the password, so none is ever logged or quoted in a message. */
import { driverMessages } from "@/server/domain/messages/drivers";
import type { Endpoint } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";

/** Undefined is left out. */
export type Arguments = Record<string, string | number | undefined>;

export interface Command {
  name: string;
  arguments: [name: string, value: string][];
}

const OPTIONS = {
  "i-am-sure": "yes",
  "gui-mode": "yes",
  "force-output": "yes",
  "print-header": "no",
  "compress-output": "base64",
};

/** Some commands take a list, so a comma would name a second object. */
const SAFE = /^[^,\p{C}]+$/u;
const RULE = "a name is not empty, and has no commas or control characters";

export function commandOf(name: string, given: Arguments = {}): Command {
  const entries = Object.entries(given).flatMap(([key, value]): Command["arguments"] =>
    value === undefined ? [] : [[key, String(value)]],
  );
  const unsafe = entries.find(([, value]) => !SAFE.test(value));
  if (unsafe) throw new ArrayError("refused", driverMessages.unsendable(unsafe[1], RULE));
  return { name, arguments: entries };
}

const escaped = (text: string) =>
  text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0) ?? 0};`);

const elements = (tag: string, entries: [string, string][]) =>
  entries.map(([name, value]) => `<${tag} name="${name}" value="${escaped(value)}"/>`).join("");

export function requestOf(command: Command, id: number, { username, password }: Endpoint): string {
  const options = elements("option", Object.entries({ ...OPTIONS, user: username, password }));
  const body = options + elements("argument", command.arguments);
  return `<command id="${id}" type="${command.name}" close_on_return="no">${body}</command>`;
}
