/** Each family's requests and replies as text, for the record of traffic. */
import type { Output } from "./svc/replies";
import type { Wording } from "./traffic";
import type { Command } from "./xiv/request";
import type { Element } from "./xiv/xml";

const asItIs = (text: string) => text;

export const DS_WORDING: Wording<string, string> = { family: "ds", request: asItIs, reply: asItIs };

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
  reply(root, limit) {
    let text = "";
    for (const tag of tagsOf(root)) if ((text += tag).length > limit) break;
    return text;
  },
};
