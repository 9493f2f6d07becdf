import { hostname } from "node:os";
import { join } from "node:path";
import type { Logger } from "pino";
import { version } from "@/package.json";
import type { Extension } from "@/server/api/http/extensions";
import { listen, type ListenerOptions } from "@/server/api/http/listener";
import type { Route } from "@/server/api/http/permissions";
import { serverMessages } from "@/server/domain/messages/server";
import { addressText } from "@/server/domain/servers";
import { SYSTEM_ACTOR, type ServiceContext, type Services } from "@/server/services/context";
import { dataFiles, packageFile } from "@/server/store/data-folder";
import { createFirstUsers, type FirstUser } from "./first-users";
import { createServerLog } from "./log";
import { DEFAULTS, type ServeFlags } from "./server-flags";
import { startServices, type OnStop } from "./start-services";

export interface ServerOptions extends Partial<ServeFlags> {
  data: string;
  /** A PostgreSQL database. Without one, the store is SQLite in the data folder. */
  databaseUrl?: string;
  /** In place of LOCKSTEP_DSCLI and PATH. */
  dscliPath?: string;
  /** Created if the server has no users yet. */
  firstUsers?: FirstUser[];
  /** In place of LOCKSTEP_INITIAL_PASSWORD. */
  initialPassword?: string;
  /** Runs at every start, before the server says that it is ready. */
  setUp?: (context: ServiceContext, server: Addresses) => Promise<void>;
  extensions?: Extension[];
  pagesFolder?: string;
  log?: Logger;
  print?: (line: string) => void;
}

export interface Addresses {
  url: string;
  httpUrl: string | undefined;
  trapPort: number | undefined;
  caFile: string;
}

export interface RunningServer extends Addresses {
  services: Services;
  routes: Route[];
  stop: () => Promise<void>;
}

const EVERY_INTERFACE = ["0.0.0.0", "::"];

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "the port is in use",
  EACCES: "this account may not use the port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "the name is not known",
};

/** Resolves once the server is ready. If it fails, it leaves nothing running. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const ownLog = createServerLog(options.data);
  const log = options.log ?? ownLog.log;
  const undos: (() => unknown)[] = [ownLog.close];
  let stopping: Promise<void> | undefined;
  const undoAll = async () => {
    for (const undo of undos.toReversed()) {
      try {
        await undo();
      } catch (error) {
        log.error({ err: error }, "A part of the server did not stop cleanly.");
      }
    }
  };
  const stop = () => (stopping ??= undoAll());
  try {
    return { ...(await start(options, log, (undo) => undos.push(undo))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function start(options: ServerOptions, log: Logger, onStop: OnStop) {
  const { data, host = DEFAULTS.host, port = DEFAULTS.port, httpPort } = options;
  const { extensions = [], print = console.log } = options;
  const name = EVERY_INTERFACE.includes(host) ? hostname() : host;
  // The engine comes first: it may have hosts to release.
  const { services, trapPort } = await startServices(
    {
      data,
      databaseUrl: options.databaseUrl,
      dscliPath: options.dscliPath,
      address: { host: name, port },
      leaseMs: (options.leaseSeconds ?? DEFAULTS.leaseSeconds) * 1000,
      ownNames: [...new Set(["localhost", "127.0.0.1", "::1", hostname(), name])],
      trapHost: host,
      trapPort: options.trapPort ?? (port === 0 ? 0 : DEFAULTS.trapPort),
      idleMs: (options.idleMinutes ?? DEFAULTS.idleMinutes) * 60_000,
      extensions: extensions.map(({ name }) => name),
      log,
      print,
    },
    onStop,
  );

  const pagesFolder = options.pagesFolder ?? packageFile("out");
  let routes: Route[] = [];
  const serve = async (where: Pick<ListenerOptions, "host" | "port" | "tls">) => {
    const listener = await listen(services, { ...where, pagesFolder, extensions }).catch(
      (error: unknown) => Promise.reject(explainListenFault(error, where)),
    );
    onStop(listener.close);
    ({ routes } = listener);
    return listener.port;
  };
  const tls = services.consoleCertificate;
  services.address = { host: name, port: await serve({ host, port, tls }) };
  await services.pair?.announce(services.address);
  const addresses: Addresses = {
    url: `https://${addressText(services.address)}`,
    httpUrl:
      httpPort === undefined
        ? undefined
        : `http://127.0.0.1:${await serve({ host: "127.0.0.1", port: httpPort })}`,
    trapPort,
    caFile: join(dataFiles(data).tls, "ca.pem"),
  };

  await services.events.record({ message: serverMessages.started(version) });
  onStop(() => services.events.record({ message: serverMessages.stopped() }));
  const context = { ...services, actor: SYSTEM_ACTOR };
  const { firstUsers = [{ name: "admin", role: "admin" }], initialPassword } = options;
  if (services.duty.isActive) await createFirstUsers(context, firstUsers, initialPassword, print);
  await options.setUp?.(context, addresses);

  print(`The certificate authority is in ${addresses.caFile}`);
  if (trapPort !== undefined) print(`SNMP traps are received on UDP port ${trapPort}`);
  if (addresses.httpUrl) print(`Plain HTTP, for this machine only, is at ${addresses.httpUrl}`);
  print(`Lockstep is ready at ${addresses.url}`);
  return { ...addresses, services, routes };
}

function explainListenFault(error: unknown, { host, port }: { host: string; port: number }): Error {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const reason = LISTEN_FAULTS[code] ?? message;
  return new Error(`Lockstep cannot listen on ${host} port ${port}: ${reason}.`, { cause: error });
}
