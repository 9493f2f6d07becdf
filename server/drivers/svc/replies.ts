/** Reads what the SVC CLI prints. Columns are found by name. */
import { Fields, finder, unreadable } from "@/server/drivers/fields";
import { heed, type Objection } from "@/server/drivers/refusals";
import { requireWithin } from "@/server/drivers/reply-limits";
import { DELIMITER } from "./command";

export interface Output {
  stdout: string;
  stderr: string;
  exitCode: number;
}

const ERROR = /^CMMVC\d{4}E\b/;
const MESSAGE = /^CMMVC\d{4}[IWE] /;

const linesOf = (text: string) => text.split(/\r?\n/).filter((line) => line.trim() !== "");

/** A warning is no refusal, and a refusal of the session itself comes on standard output. */
export function objectionIn({ stdout, stderr, exitCode }: Output): Objection {
  const errors = linesOf(`${stderr}\n${stdout}`).filter(
    (line) => ERROR.test(line) && !line.includes(DELIMITER),
  );
  if (errors.length > 0) return errors.join(" ");
  const lines = linesOf(stderr);
  if (exitCode === 0) return null;
  const isOnlyWarned = lines.length > 0 && lines.every((line) => /^CMMVC\d{4}W/.test(line));
  if (isOnlyWarned && /successfully/.test(stdout)) return null;
  return lines.join(" ") || `The command ended with status ${exitCode}.`;
}

function dataLines(output: Output): string[] {
  heed(objectionIn(output));
  return linesOf(output.stdout).filter((line) => line.includes(DELIMITER) || !MESSAGE.test(line));
}

/** A concise view. An empty one has not even a header. */
export function rowsOf(verb: string, output: Output): Fields[] {
  const [header, ...lines] = dataLines(output);
  if (header === undefined) return [];
  const names = header.split(DELIMITER);
  const find = finder(names);
  if (find("id") < 0) throw unreadable(verb, "it has no header");
  requireWithin(verb, "values", lines.length * names.length);
  return lines.map((line) => {
    const cells = line.split(DELIMITER);
    if (cells.length !== names.length) throw unreadable(verb, "a row does not fit its header");
    return new Fields(verb, find, cells);
  });
}

/** A detailed view. Where a key repeats, the first is the object's own. */
export function recordOf(verb: string, output: Output): Fields {
  const lines = dataLines(output);
  const names = lines.map((line) => line.split(DELIMITER, 1).join());
  const values = lines.map((line, at) => line.slice(`${names[at] ?? ""}${DELIMITER}`.length));
  return new Fields(verb, finder(names), values);
}
