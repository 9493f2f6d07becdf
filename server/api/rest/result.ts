/** CSM's result object. */
import { z } from "zod";
import { gravestOf, type Message } from "@/server/domain/messages/message";

export const resultShape = z.looseObject({
  msg: z.string().describe("The gravest message's ID. It ends in I, W or E."),
  msgTranslated: z.string().describe("The ID, the time and the texts."),
  resultText: z.string().describe("The same."),
  inserts: z.array(z.string()),
  timestamp: z.number().describe("Milliseconds since the epoch."),
  messages: z.array(z.object({ msg: z.string(), text: z.string() })),
});

const MOST_TEXTS = 20;

/** Mar 5, 2026 1:02:03 PM, with plain spaces. */
const timeText = (at: Date) =>
  [
    at.toLocaleDateString("en-US", { dateStyle: "medium" }),
    at.toLocaleTimeString("en-US", { timeStyle: "medium" }).replace(/\s/g, " "),
  ].join(" ");

export function resultOf(messages: Message[]): z.output<typeof resultShape> {
  const [lead, now] = [gravestOf(messages), new Date()];
  if (!lead) throw new Error("A result needs a message.");
  const texts = [lead, ...messages.filter((one) => one !== lead)].map(({ text }) => text);
  const text = `${lead.id} [${timeText(now)}] ${texts.slice(0, MOST_TEXTS).join(" ")}`;
  return {
    msg: lead.id,
    msgTranslated: text,
    resultText: text,
    inserts: [],
    timestamp: now.getTime(),
    messages: messages.map(({ id, text }) => ({ msg: id, text })),
  };
}
