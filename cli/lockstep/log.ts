import { destination, levels, pino, type DestinationStream, type Logger } from "pino";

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

/** JSON lines on standard error. What an operator should know is in the event log instead. */
export function createLog(stream: DestinationStream = destination(process.stderr.fd)): Logger {
  const level = process.env.LOCKSTEP_LOG_LEVEL ?? "warn";
  const known = [...Object.keys(levels.values), "silent"];
  if (!known.includes(level)) {
    throw new Error(`LOCKSTEP_LOG_LEVEL must be one of ${known.join(", ")}, not "${level}".`);
  }
  return pino({ level, redact: SECRET_PATHS }, stream);
}
