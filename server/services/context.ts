import type { Logger } from "pino";
import type { AccessRole } from "@/server/domain/access";
import type { Message } from "@/server/domain/messages/message";
import type { ServerAddress } from "@/server/domain/servers";
import type { Engine } from "@/server/engine/engine";
import type { Database } from "@/server/store/database";
import type { Secrets } from "@/server/store/secrets";
import type { KnownLogins } from "./access/known-logins";
import type { PasswordThrottle } from "./access/throttle";
import type { AlertDispatcher } from "./alerts/dispatcher";
import type { BackupKeeper } from "./backups/keeper";
import type { ConsoleCertificate } from "./certificates/console-certificate";
import type { Trust } from "./certificates/trust";
import type { CertificateWatch } from "./certificates/watch";
import type { Directory } from "./directory/directory";
import type { Discovery } from "./discovery/discovery";
import type { Changes } from "./events/changes";
import type { EventLog } from "./events/event-log";
import type { Diagnostics } from "./operations/diagnostics";
import type { Metrics } from "./operations/metrics";
import type { Readiness } from "./readiness/readiness";
import type { RpoWatch } from "./rpo/watch";
import type { Runner } from "./runbooks/runner";
import type { Scheduler } from "./schedules/scheduler";
import type { Duty } from "./servers/duty";
import type { Pair } from "./servers/pair";
import type { PassingLogins } from "./servers/passing-logins";
import type { InventoryKeeper } from "./storage/inventory-keeper";

/** The parts of one running server. */
export interface Services {
  db: Database;
  engine: Engine;
  secrets: Secrets;
  events: EventLog;
  changes: Changes;
  rpo: RpoWatch;
  readiness: Readiness;
  runner: Runner;
  scheduler: Scheduler;
  discovery: Discovery;
  alerts: AlertDispatcher;
  trust: Trust;
  consoleCertificate: ConsoleCertificate;
  certificateWatch: CertificateWatch;
  inventory: InventoryKeeper;
  throttle: PasswordThrottle;
  directory: Directory;
  backups: BackupKeeper;
  diagnostics: Diagnostics;
  metrics: Metrics;
  duty: Duty;
  passingLogins: PassingLogins;
  knownLogins: KnownLogins;
  /** Null on SQLite, which one server has to itself. */
  pair: Pair | null;
  /** Where this server listens. */
  address: ServerAddress;
  log: Logger;
  /** The data folder. */
  data: string;
  /** How long a login lasts without activity. */
  idleMs: number;
  /** The names of the extra routes mounted under /api/extensions/. */
  extensions: string[];
}

/** Who is asking, with the rights they had when the request arrived. */
export interface Actor {
  name: string;
  role: AccessRole;
  /** Where the request came from; null on the server itself. */
  address: string | null;
  /** The sessions that an operator may operate. */
  sessionIds: ReadonlySet<string>;
  /** Null for an API token too. */
  loginId: string | null;
  /** Set while a request of theirs is carried out, which a second person has approved. */
  approval?: { by: string; binding: string; isSpent: boolean };
}

export interface ServiceContext extends Services {
  actor: Actor;
}

/** Lockstep itself, setting up a server. No user can have this name. */
export const SYSTEM_ACTOR: Actor = {
  name: "(server)",
  role: "admin",
  address: null,
  sessionIds: new Set(),
  loginId: null,
};

/** What a change answers. */
export interface Outcome {
  messages: Message[];
}
