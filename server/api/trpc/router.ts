import type { inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import { accessRouter } from "./access";
import { accountRouter } from "./account";
import { alertsRouter } from "./alerts";
import { approvalsRouter } from "./approvals";
import { authRouter } from "./auth";
import { backupsRouter } from "./backups";
import { router } from "./base";
import { certificatesRouter } from "./certificates";
import { connectionTestsRouter } from "./connection-tests";
import { copySetsRouter } from "./copy-sets";
import { diagnosticsRouter } from "./diagnostics";
import { discoveryRouter } from "./discovery";
import { eventsRouter } from "./events";
import { hostsRouter } from "./hosts";
import { liveRouter } from "./live";
import { pathsRouter } from "./paths";
import { readinessRouter } from "./readiness";
import { rpoRouter } from "./rpo";
import { runbooksRouter } from "./runbooks";
import { schedulesRouter } from "./schedules";
import { searchRouter } from "./search";
import { serverRouter } from "./server";
import { serversRouter } from "./servers";
import { sessionsRouter } from "./sessions";
import { settingsRouter } from "./settings";
import { snapshotsRouter } from "./snapshots";
import { storageRouter } from "./storage";

export const appRouter = router({
  access: accessRouter,
  account: accountRouter,
  alerts: alertsRouter,
  approvals: approvalsRouter,
  auth: authRouter,
  backups: backupsRouter,
  certificates: certificatesRouter,
  connectionTests: connectionTestsRouter,
  copySets: copySetsRouter,
  diagnostics: diagnosticsRouter,
  discovery: discoveryRouter,
  events: eventsRouter,
  hosts: hostsRouter,
  live: liveRouter,
  paths: pathsRouter,
  readiness: readinessRouter,
  rpo: rpoRouter,
  runbooks: runbooksRouter,
  schedules: schedulesRouter,
  search: searchRouter,
  server: serverRouter,
  servers: serversRouter,
  sessions: sessionsRouter,
  settings: settingsRouter,
  snapshots: snapshotsRouter,
  storage: storageRouter,
});

/** What a WebSocket may call. Everything else goes by HTTP, with its limits and checks. */
export const socketRouter = router({ live: liveRouter });

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;
