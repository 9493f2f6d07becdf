/** Commands that work on a data folder, and need no server. */
import { Command } from "commander";
import { withDataFlag } from "./server-flags";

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
