import { InvalidArgumentError, type Command } from "commander";

export interface ServeFlags {
  data: string;
  host: string;
  port: number;
  /** Without it there is no plain HTTP. */
  httpPort?: number;
  trapPort?: number;
  idleMinutes: number;
  leaseSeconds?: number;
}

export const DEFAULTS = {
  data: "data",
  host: "127.0.0.1",
  port: 9559,
  trapPort: 9162,
  idleMinutes: 30,
  leaseSeconds: 15,
};

export const wholeNumber = (min: number, max: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
};

export const port = wholeNumber(0, 65_535);

/** An empty value is usually an unset shell variable, and as a host would mean every interface. */
export function filled(text: string) {
  if (text.trim() === "") throw new InvalidArgumentError("It cannot be empty.");
  return text;
}

export const withDataFlag = (command: Command, folder = DEFAULTS.data) =>
  command.option("--data <dir>", "the server's data folder", filled, folder);

/** Gives `command` the flags of `ServeFlags`. */
export const withServeFlags = (command: Command, folder?: string) =>
  withDataFlag(command, folder)
    .option("--host <host>", "the address to listen on; 0.0.0.0 for all", filled, DEFAULTS.host)
    .option("--port <n>", "the HTTPS port; 0 picks a free one", port, DEFAULTS.port)
    .option("--http-port <n>", "also serve plain HTTP, on 127.0.0.1 only", port)
    .option(
      "--trap-port <n>",
      `the UDP port for SNMP traps (default: ${DEFAULTS.trapPort}, or a free one with --port 0)`,
      port,
    )
    .option(
      "--idle-minutes <n>",
      "how long a sign-in lasts without activity",
      wholeNumber(1, 7 * 24 * 60),
      DEFAULTS.idleMinutes,
    );
