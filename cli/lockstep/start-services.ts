import type { Logger } from "pino";
import { serverMessages } from "@/server/domain/messages/server";
import { standbyMessages } from "@/server/domain/messages/standby";
import type { ServerAddress } from "@/server/domain/servers";
import { storageMessages } from "@/server/domain/messages/storage";
import { startDrivers } from "@/server/drivers/drivers";
import { hostDrivers } from "@/server/drivers/host/driver";
import { Engine } from "@/server/engine/engine";
import { KnownLogins } from "@/server/services/access/known-logins";
import { PasswordThrottle } from "@/server/services/access/throttle";
import { AlertDispatcher } from "@/server/services/alerts/dispatcher";
import { OutageWatch } from "@/server/services/alerts/outage-watch";
import { ConsoleCertificate } from "@/server/services/certificates/console-certificate";
import { Trust } from "@/server/services/certificates/trust";
import { CertificateWatch } from "@/server/services/certificates/watch";
import type { Services } from "@/server/services/context";
import { Directory } from "@/server/services/directory/directory";
import { Discovery } from "@/server/services/discovery/discovery";
import { Changes } from "@/server/services/events/changes";
import { EventLog } from "@/server/services/events/event-log";
import { followTrust } from "@/server/services/hosts/follow-trust";
import { loadHosts } from "@/server/services/hosts/stored-hosts";
import { giveWayTo } from "@/server/services/in-slices";
import { applyPairings } from "@/server/services/paths/pairings";
import { Readiness } from "@/server/services/readiness/readiness";
import { sourcesOf } from "@/server/services/readiness/sources";
import { RpoWatch } from "@/server/services/rpo/watch";
import { Runner } from "@/server/services/runbooks/runner";
import { Scheduler } from "@/server/services/schedules/scheduler";
import { Duty } from "@/server/services/servers/duty";
import { Pair } from "@/server/services/servers/pair";
import { PassingLogins } from "@/server/services/servers/passing-logins";
import { watchServers } from "@/server/services/servers/watch";
import { watchSnapshotGroups } from "@/server/services/snapshots/watch";
import { applySettings, getSettings } from "@/server/services/settings/settings";
import { InventoryKeeper } from "@/server/services/storage/inventory-keeper";
import { loadConnections } from "@/server/services/storage/stored-connections";
import { dataFiles, lockDataFolder } from "@/server/store/data-folder";
import { engineStore } from "@/server/store/engine-store";
import { databaseLocation } from "@/server/store/location";
import { migrateStore } from "@/server/store/migrate";
import { loadPairings } from "@/server/store/pairings";
import { Secrets } from "@/server/store/secrets";
import { startOperations } from "./start-operations";
import { openStore } from "./open-store";

export interface ServiceOptions {
  data: string;
  databaseUrl: string | undefined;
  address: ServerAddress;
  leaseMs: number;
  dscliPath: string | undefined;
  /** The names and addresses of this server, for its built-in certificate. */
  ownNames: string[];
  trapHost: string;
  trapPort: number;
  idleMs: number;
  extensions: string[];
  log: Logger;
  print: (line: string) => void;
}

/** Takes what undoes a step. The last one given is run first. */
export type OnStop = (undo: () => unknown) => void;

/** Everything beneath the API: the store, the drivers and the engine. */
export async function startServices(options: ServiceOptions, onStop: OnStop) {
  const { data, dscliPath, trapHost, trapPort, idleMs, extensions, log, print } = options;
  const files = dataFiles(data);
  onStop(lockDataFolder(data));
  const location = databaseLocation(data, options.databaseUrl);
  const { backup } = await migrateStore(location);
  const secrets = new Secrets(files.secretKey);
  const { db, pairParts } = await openStore(location, options, onStop);
  // On PostgreSQL a server starts as a standby, and takes the lease once its parts are in place.
  const duty = new Duty(!pairParts);
  onStop(() => db.$disconnect());
  const changes = new Changes();
  const events = new EventLog({ db, changes, log });
  events.deferral = pairParts && {
    isNeeded: () => !duty.isActive,
    add: (event) => pairParts.deferred.add(event),
  };
  onStop(() => events.flushed());
  const trust = new Trust({ db, secrets });
  await trust.reload();

  const drivers = await startDrivers({ dscliPath, trapHost, trapPort, log });
  onStop(() => drivers.stop());
  const { connections } = await loadConnections({ db, secrets });
  const [pairings, settings] = [await loadPairings(db), await getSettings({ db })];
  const engine = await Engine.start({
    store: engineStore(db),
    drivers,
    connections,
    confirmLease: pairParts && (() => pairParts.tenure.confirm()),
    hostDrivers: hostDrivers(() => trust.current),
    hosts: await loadHosts({ db, secrets }),
    log,
    onEvent: (event) => void events.record(event),
    onChange: (topic) => changes.publish(topic),
  });
  onStop(() => engine.stop());
  onStop(giveWayTo(engine));
  // Before anything else is awaited: a resumed command goes on as soon as an array answers.
  applyPairings(engine, pairings);
  applySettings(engine, settings);
  onStop(followTrust({ db, secrets, engine, trust, log }));
  const rpo = new RpoWatch({ db, engine, log });
  onStop(await duty.whileActive(rpo));
  watchSnapshotGroups(engine);
  const consoleCertificate = await ConsoleCertificate.open(
    { db, secrets, folder: files.tls },
    options.ownNames,
  );
  const certificateWatch = new CertificateWatch({
    db,
    secrets,
    events,
    changes,
    log,
    trust,
    consoleCertificate,
  });
  onStop(await duty.whileActive(certificateWatch));
  const inventory = new InventoryKeeper({ db, engine, events, changes, log });
  onStop(await duty.whileActive(inventory));
  const alerts = new AlertDispatcher({ db, secrets, engine, events, changes, trust, log });
  onStop(await duty.whileActive(alerts));

  const operations = startOperations(
    { db, secrets, engine, events, changes, log, data, duty, location, traffic: drivers.traffic },
    onStop,
  );

  const throttle = new PasswordThrottle();
  const directory = new Directory({ db, secrets, trust, events, changes, log });
  onStop(await duty.whileActive(directory));
  const sources = sourcesOf(() => services);
  const readiness: Readiness = new Readiness(engine, sources);
  const services: Services = {
    db,
    engine,
    secrets,
    events,
    changes,
    rpo,
    runner: new Runner(engine, () => services),
    scheduler: new Scheduler(() => services),
    readiness,
    discovery: new Discovery(engine, readiness),
    alerts,
    trust,
    consoleCertificate,
    certificateWatch,
    inventory,
    throttle,
    directory,
    ...operations,
    data,
    duty,
    passingLogins: new PassingLogins(idleMs),
    knownLogins: new KnownLogins(changes),
    pair: null,
    address: options.address,
    log,
    idleMs,
    extensions,
  };
  onStop(await duty.whileActive(services.runner));
  onStop(await duty.whileActive(services.scheduler));
  const pair = (services.pair = pairParts ? new Pair(services, pairParts) : null);
  onStop(() => pair?.stop());
  await pair?.start(watchServers(services));
  const outages = new OutageWatch(services);
  outages.start();
  onStop(() => outages.stop());

  const unreadable = duty.isActive ? (await loadConnections(services)).unreadable : [];
  const notices = [
    ...(drivers.trapPort === undefined ? [serverMessages.trapPortUnavailable(trapPort)] : []),
    ...(backup ? [serverMessages.upgraded(backup)] : []),
    ...(pair && !duty.isActive ? [standbyMessages.standingBy(pair.id)] : []),
    ...unreadable.map((name) => storageMessages.passwordsUnreadable(name)),
  ];
  for (const message of notices) {
    print(`${message.id} ${message.text}`);
    await events.record({ message });
  }
  return { services, trapPort: drivers.trapPort };
}
