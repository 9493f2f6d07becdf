import type { Inputs } from "@/server/api/trpc/router";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { LIMITS } from "@/server/domain/runbooks/steps";
import { causeOf, Failure } from "./failure";
import { readBytes, textIn } from "./files";

export type Contents = Omit<Inputs["runbooks"]["create"], "name">;

/** The server judges the stages. */
export async function readRunbook(file: string): Promise<Contents> {
  const written = textIn(await readBytes(file, LIMITS.fileBytes));
  const refuse = (why: string) => new Failure("application", says.badFile(file, why));
  if (written.trim() === "") throw refuse("It is empty.");
  let contents: unknown;
  try {
    contents = JSON.parse(written);
  } catch (error) {
    // Where the parser gives no position, it quotes the place instead.
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position && written.slice(0, Number(position)).split(/\r\n|\r|\n/).length;
    throw refuse(line ? `Its JSON goes wrong on line ${line}.` : `${causeOf(error)}.`);
  }
  const keys = Object.keys(contents ?? {});
  const stranger = keys.find((key) => key !== "description" && key !== "stages");
  if (!keys.includes("stages")) throw refuse('It has no "stages".');
  if (stranger !== undefined) throw refuse(`It has "${stranger}", which a runbook does not.`);
  return contents as Contents;
}
