import { SaxesParser, type SaxesTagPlain } from "saxes";

export interface Request {
  id: string;
  command: string;
  remoteTarget?: string;
  closeOnReturn: boolean;
  options: Record<string, string>;
  args: Record<string, string>;
  /** Why it is not an XCLI request, if it is not. */
  problem?: string;
}

const OPTIONS = new Set([
  "user",
  "password",
  "i-am-sure",
  "gui-mode",
  "force-output",
  "print-header",
  "compress-output",
]);

export function parseRequest(xml: string): Request {
  const request: Request = { id: "0", command: "", closeOnReturn: false, options: {}, args: {} };
  const parser = new SaxesParser();
  let depth = 0;
  parser.on("opentag", (tag) => {
    const problem = depth++ === 0 ? readRoot(request, tag) : readChild(request, tag, depth);
    request.problem ??= problem;
  });
  parser.on("closetag", () => depth--);
  try {
    parser.write(xml).close();
  } catch {
    // The parser's message is left out, since it may quote a password.
    request.problem = "The request is not well-formed XML";
  }
  return request;
}

function readRoot(request: Request, { name, attributes }: SaxesTagPlain) {
  if (name !== "command" || attributes.type === undefined) return "Expected a command with a type";
  request.id = attributes.id ?? request.id;
  request.command = attributes.type;
  request.remoteTarget = attributes.remote_target;
  request.closeOnReturn = attributes.close_on_return !== "no";
  return undefined;
}

function readChild(request: Request, tag: SaxesTagPlain, depth: number) {
  const { name, value } = tag.attributes;
  const isOption = tag.name === "option";
  if (depth > 2 || !(isOption || tag.name === "argument") || !name || value === undefined) {
    return "Expected only options and arguments, each with a name and a value";
  }
  if (isOption && !OPTIONS.has(name)) return `There is no option ${name}`;
  const values = isOption ? request.options : request.args;
  if (name in values) return `The parameter ${name} is repeated or unknown`;
  values[name] = value;
  return undefined;
}
