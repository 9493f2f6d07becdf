import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Exit, EXIT, usageError } from "./exit";

const FLAGS = ["-action", "-mc1", "-mc2", "-name", "-pw", "-pwfile"];

const keyOf = (host: string, username: string) => `${host}/${username}`;

// Encoded, not encrypted: like IBM's file, it is only as safe as its permissions.
function load(file: string): Map<string, string> {
  if (!existsSync(file)) return new Map();
  try {
    const text = Buffer.from(readFileSync(file, "utf8"), "base64").toString();
    return new Map(text ? (JSON.parse(text) as [string, string][]) : []);
  } catch {
    throw new Exit(EXIT.application, `CMUC09908E ${file} is not a password file.`);
  }
}

export const storedPassword = (file: string, host: string, username: string) =>
  load(file).get(keyOf(host, username));

/** Runs managepwfile, which needs no connection. Gives its message. */
export function managePasswordFile(words: string[], defaultFile: string | undefined): string {
  const flags = new Map<string, string | undefined>([["-pwfile", defaultFile]]);
  for (let index = 0; index < words.length; index += 2) {
    const flag = words[index] ?? "";
    // The word is not repeated, since it may be part of a password.
    if (!FLAGS.includes(flag)) throw usageError(`managepwfile: Word ${index + 1} is not a flag.`);
    flags.set(flag, words[index + 1]);
  }
  const required = (flag: string) => {
    const value = flags.get(flag);
    if (!value) throw usageError(`managepwfile: The flag ${flag} is required.`);
    return value;
  };
  const action = required("-action");
  if (!["add", "change", "remove"].includes(action)) {
    throw usageError("managepwfile: The flag -action takes add, change or remove.");
  }

  const file = required("-pwfile");
  const passwords = load(file);
  for (const host of [required("-mc1"), flags.get("-mc2")]) {
    if (!host) continue;
    const key = keyOf(host, required("-name"));
    if (action === "remove") passwords.delete(key);
    else passwords.set(key, required("-pw"));
  }
  try {
    writeFileSync(file, Buffer.from(JSON.stringify([...passwords])).toString("base64"), {
      mode: 0o600,
    });
  } catch {
    throw new Exit(EXIT.application, `CMUC09908E managepwfile: ${file} cannot be written.`);
  }
  return `CMUC00206I managepwfile: Password file ${file} successfully updated.\n`;
}
