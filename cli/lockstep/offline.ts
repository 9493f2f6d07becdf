/** Commands that work on a data folder, and need no server. */
import { Command } from "commander";
import { filled, withDataFlag } from "./server-flags";

export const restoreCommand = withDataFlag(new Command("restore"))
  .description("Restore a backup into an empty data folder, and LOCKSTEP_DATABASE_URL if it is set")
  .argument("<file>", "a backup")
  .option("--key <file>", "the secret.key of the server that made it", filled)
  .action(async (file: string, { data, key }: { data: string; key?: string }) => {
    const { restore } = await import("@/server/services/backups/restore");
    const { createLog } = await import("./log");
    const databaseUrl = process.env.LOCKSTEP_DATABASE_URL;
    const messages = await restore({ file, data, keyFile: key, databaseUrl, log: createLog() });
    for (const { id, text } of messages) console.log(`${id} ${text}`);
  });

export const doctorCommand = withDataFlag(new Command("doctor"))
  .description("Check an installation, whether or not its server is running")
  .action(async ({ data }: { data: string }) => {
    const { examine } = await import("@/server/services/operations/doctor");
    const { LOCKSTEP_DATABASE_URL: databaseUrl, LOCKSTEP_DSCLI: dscliPath } = process.env;
    for await (const { check, verdict, text } of examine({ data, databaseUrl, dscliPath })) {
      console.log(`${verdict.padEnd(8)} ${check.padEnd(15)} ${text}`);
      if (verdict === "FAILED") process.exitCode = 1;
    }
  });
