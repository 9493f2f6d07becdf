import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ServeFlags } from "@/cli/lockstep/server-flags";
import { startServer } from "@/cli/lockstep/start-server";
import { ACCESS_ROLES } from "@/server/domain/access";
import { isLoopback } from "@/server/drivers/loopback";
import { updateSettings } from "@/server/services/settings/settings";
import { dataFiles } from "@/server/store/data-folder";
import { registerHosts } from "./hosts";
import { labExtension } from "./lab/extension";
import { addSampleRunbook } from "./runbook";
import { addSampleSessions } from "./sessions";
import { ensureSimulator } from "./simulator";
import { registerSystems } from "./systems";

export interface DemoFlags extends ServeFlags {
  estate?: string;
  sessions: boolean;
}

const HTTP_PORT = 9558;

/** An ordinary server, with simulated arrays added through its ordinary services. */
export async function startDemo(flags: DemoFlags) {
  const { data, host, port } = flags;
  if (!isLoopback(host)) throw new Error(`The demo listens on loopback only, not on ${host}.`);
  // A simulator's folder proves nothing: `sim start` can be run in a real server's.
  const marker = join(data, "demo");
  if (existsSync(dataFiles(data).database) && !existsSync(marker)) {
    throw new Error(`${data} belongs to a server that is not a demo. Choose another with --data.`);
  }

  const simulator = await ensureSimulator(data, flags.estate);
  try {
    writeFileSync(marker, "This folder belongs to lockstep demo.\n", { mode: 0o600 });
    const status = await simulator.control.status({ objects: false });
    const server = await startServer({
      ...flags,
      httpPort: flags.httpPort ?? (port === 0 ? 0 : HTTP_PORT),
      dscliPath: status.dscli,
      firstUsers: ACCESS_ROLES.map((role) => ({ name: role, role })),
      extensions: [labExtension(data)],
      async setUp(context, { trapPort }) {
        const isEmpty = (await context.db.storageSystem.count()) === 0;
        if (trapPort) await simulator.control.trapPort({ port: trapPort });
        if (isEmpty) await updateSettings(context, { heartbeat: true });
        await registerSystems(context, status);
        await registerHosts(context, status);
        if (!isEmpty || !flags.sessions) return;
        await addSampleSessions(context, simulator.control);
        await addSampleRunbook(context);
      },
    });
    return { stop: () => server.stop().finally(() => simulator.stop()) };
  } catch (error) {
    await simulator.stop();
    throw error;
  }
}
