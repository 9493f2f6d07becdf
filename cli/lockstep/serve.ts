import { Command } from "commander";
import {
  DEFAULTS,
  wholeNumber,
  withDataFlag,
  withServeFlags,
  type ServeFlags,
} from "./server-flags";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs what `start` starts until a signal stops it. The handlers stay, because npm passes on a
 * Ctrl+C that the terminal has already delivered, and the second must not cut the stop short.
 */
export async function runUntilSignalled(start: () => Promise<{ stop: () => Promise<void> }>) {
  const signalled = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  const running = await start();
  await signalled;
  await running.stop();
  process.exit(0);
}

export const serveCommand = withServeFlags(new Command("serve"))
  .description("Run the server")
  .option(
    "--lease-seconds <n>",
    `on PostgreSQL, how long a standby waits for a silent active server (default: ${DEFAULTS.leaseSeconds})`,
    wholeNumber(2, 50),
  )
  .action(async (flags: ServeFlags) => {
    const { startServer } = await import("./start-server");
    const databaseUrl = process.env.LOCKSTEP_DATABASE_URL;
    if (flags.leaseSeconds !== undefined && databaseUrl === undefined) {
      throw new Error("--lease-seconds is for a server on PostgreSQL. Set LOCKSTEP_DATABASE_URL.");
    }
    await runUntilSignalled(() => startServer({ ...flags, databaseUrl }));
  });

export const resetPasswordCommand = withDataFlag(new Command("reset-password"))
  .description("Give a user LOCKSTEP_INITIAL_PASSWORD, or a new password that is printed")
  .argument("[user]", "a local user", "admin")
  .action(async (user: string, { data }: { data: string }) => {
    const { resetPasswordIn } = await import("./reset-password");
    await resetPasswordIn(data, user);
  });
