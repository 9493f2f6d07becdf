import { readFileSync } from "node:fs";
import { usageError } from "./exit";

/** The program's flags, and the profile key that each overrides. */
const FLAGS = new Map(
  Object.entries({
    "-cfg": "cfg",
    "-script": "script",
    "-hmc1": "hmc1",
    "-hmc2": "hmc2",
    "-port": "port",
    "-user": "username",
    "-passwd": "password",
    "-pwfile": "pwfile",
    "-fmt": "format",
    "-delim": "delim",
    "-bnr": "banner",
    "-hdr": "header",
    "-p": "paging",
    "-v": "verbose",
  }),
);

export type Profile = Record<string, string>;

/** Flags come first. Whatever follows them is a single command. */
export function parseArguments(argv: string[]): { profile: Profile; command: string[] } {
  const given: Profile = {};
  const rest = [...argv];
  while (rest[0]?.startsWith("-")) {
    const [flag = "", value] = rest.splice(0, 2);
    const key = FLAGS.get(flag);
    if (!key) throw usageError(`The flag ${flag} is not valid.`);
    if (value === undefined) throw usageError(`The flag ${flag} needs a value.`);
    given[key] = value;
  }
  return { profile: { ...(given.cfg ? readProfile(given.cfg) : {}), ...given }, command: rest };
}

export function readLines(file: string): string[] {
  try {
    const lines = readFileSync(file, "utf8").split("\n");
    return lines.map((line) => line.trim()).filter((line) => line && !line.startsWith("#"));
  } catch {
    throw usageError(`The file ${file} cannot be read.`);
  }
}

function readProfile(file: string): Profile {
  const profile: Profile = {};
  for (const line of readLines(file)) {
    const [, key, value] = /^([\w.]+)\s*:\s*(.*)$/.exec(line) ?? [];
    if (key === undefined) throw usageError(`${file} has a line that is not "key: value".`);
    if (value) profile[key] = value;
  }
  return profile;
}
