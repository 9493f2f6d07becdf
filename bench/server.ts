import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { startServer, type Addresses } from "@/cli/lockstep/start-server";
import { SYSTEM_ACTOR, type ServiceContext } from "@/server/services/context";

/** That of the user admin. */
export const PASSWORD = "only-for-the-benchmarks";

/** A server on a temporary folder, which `work` may use too. */
export async function withServer(
  work: (context: ServiceContext, data: string, addresses: Addresses) => Promise<void>,
) {
  const data = mkdtempSync(join(tmpdir(), "lockstep-bench-"));
  try {
    const quiet = { log: pino({ enabled: false }), print: () => undefined };
    const server = await startServer({
      data,
      host: "127.0.0.1",
      port: 0,
      initialPassword: PASSWORD,
      ...quiet,
    });
    await work({ ...server.services, actor: SYSTEM_ACTOR }, data, server).finally(server.stop);
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}
