/** Each family's requests and replies as text, for the record of traffic. */
import { piecesOf, type Printed } from "./ds8000/shell";
import type { Output } from "./svc/replies";
import type { Wording } from "./traffic";
import type { Command } from "./xiv/request";
import type { Element } from "./xiv/xml";

const asItIs = (text: string) => text;

function startOf(pieces: Iterable<string>, limit: number): string {
  let text = "";
  for (const piece of pieces) if ((text += piece).length > limit) break;
  return text;
}

export const DS_WORDING: Wording<string, Printed> = {
  family: "ds",
  request: asItIs,
  reply: (printed, limit) => startOf(piecesOf(printed), limit),
};

export const SVC_WORDING: Wording<string, Output> = {
  family: "svc",
  request: asItIs,
  reply: ({ stdout, stderr }) => stderr + stdout,
};

function* tagsOf({ name, attributes, children }: Element): Generator<string> {
  const given = Object.entries(attributes).map(([key, value = ""]) => ` ${key}="${value}"`);
  yield `<${name}${given.join("")}${children.length > 0 ? "" : "/"}>`;
  for (const child of children) yield* tagsOf(child);
  if (children.length > 0) yield `</${name}>`;
}

export const XIV_WORDING: Wording<Command, Element> = {
  family: "xiv",
  request: (command) => [command.name, ...command.arguments.map((one) => one.join("="))].join(" "),
  reply: (root, limit) => startOf(tagsOf(root), limit),
};
