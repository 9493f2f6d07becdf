import { destination, levels, pino, type DestinationStream, type Logger } from "pino";
import { dataFiles } from "@/server/store/data-folder";
import { LogFile } from "@/server/store/log-file";

/** Nothing logs a secret on purpose. This catches one that rides along in an object. */
const SECRET_KEYS = [
  "password",
  "passwordHash",
  "privateKey",
  "keyFile",
  "secret",
  "token",
  "authorization",
  "cookie",
];
const SECRET_PATHS = ["", "*.", "*.*.", "*.*.*."].flatMap((depth) =>
  SECRET_KEYS.map((key) => depth + key),
);

/** It may be a file on a disk that is full, which must not end the process. */
const standardError = () =>
  destination({ dest: process.stderr.fd, sync: true, maxLength: 2 ** 20 }).on(
    "error",
    () => undefined,
  );

/** The log of the server in `data`: on standard error, and in a file that is rotated. */
export function createServerLog(data: string) {
  const [screen, file] = [standardError(), new LogFile(dataFiles(data).logs, "lockstep.log")];
  const log = createLog({
    write(line) {
      screen.write(line);
      file.write(line);
    },
  });
  return { log, close: () => file.close() };
}

/** JSON lines. What an operator should know is in the event log instead. */
export function createLog(stream: DestinationStream = standardError()): Logger {
  const level = process.env.LOCKSTEP_LOG_LEVEL ?? "warn";
  const known = [...Object.keys(levels.values), "silent"];
  if (!known.includes(level)) {
    throw new Error(`LOCKSTEP_LOG_LEVEL must be one of ${known.join(", ")}, not "${level}".`);
  }
  return pino({ level, redact: SECRET_PATHS }, stream);
}
