import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Logger } from "pino";
import { backupMessages } from "@/server/domain/messages/backups";
import type { Message } from "@/server/domain/messages/message";
import { scheduleFaults } from "@/server/domain/messages/schedules";
import { doubted } from "@/server/domain/status/direction";
import { newRuntime, type Runtime } from "@/server/domain/status/runtime";
import { listed } from "@/server/domain/words";
import { SYSTEM_ACTOR } from "@/server/services/context";
import { Changes } from "@/server/services/events/changes";
import { EventLog } from "@/server/services/events/event-log";
import { doubtRuns } from "@/server/services/runbooks/journals";
import { disableSchedules } from "@/server/services/schedules/stored";
import { inspectBackup, loadBackup, type Contents } from "@/server/store/backup/read";
import { dataFiles, lockDataFolder } from "@/server/store/data-folder";
import { openDatabase, type Transaction } from "@/server/store/database";
import { databaseLocation, describeLocation } from "@/server/store/location";
import { migrateStore } from "@/server/store/migrate";
import { makePrivateFolder, writePrivateFile } from "@/server/store/private-files";
import { Secrets } from "@/server/store/secrets";

export interface RestoreOptions {
  file: string;
  data: string;
  /** Without it, a secret.key that is already in the folder, if there is one. */
  keyFile?: string;
  databaseUrl?: string;
  log: Logger;
}

interface Key {
  file: string;
  secrets: Secrets;
}

const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

/** For whoever can open the folder and the database, so it asks for no role. */
export async function restore(options: RestoreOptions): Promise<Message[]> {
  const { file, data, databaseUrl, log } = options;
  const location = databaseLocation(data, databaseUrl);
  requireEmpty(options);
  const contents = await inspectBackup(file);
  const key = keyFor(options, contents);

  const [existed, before] = [existsSync(data), namesIn(data)];
  const unlock = lockDataFolder(data);
  const db = openDatabase(location);
  try {
    // Asked before the migration, which would upgrade another server's database.
    if (databaseUrl && (await db.user.count().catch(() => 0)) > 0)
      throw backupMessages.databaseNotEmpty();
    await migrateStore(location);
    await loadBackup(db, file, async (tx) => {
      await doubtSessions(tx);
      await voidApprovals(tx);
      await doubtRuns(tx);
      await disableSchedules(tx, {}, scheduleFaults.restored);
      if (key) writeFiles(data, contents, key);
    });
    const warnings = [
      backupMessages.restored(contents.madeAt),
      ...(key ? [] : [backupMessages.restoredWithoutKey()]),
    ];
    const events = new EventLog({ db, changes: new Changes(), log });
    for (const message of warnings) await events.record({ message, user: SYSTEM_ACTOR.name });
    return [...warnings, backupMessages.readyToStart(describeLocation(location))];
  } catch (error) {
    for (const name of namesIn(data).filter((name) => !before.includes(name))) {
      rmSync(join(data, name), { recursive: true });
    }
    if (!existed) rmdirSync(data);
    throw error;
  } finally {
    await db.$disconnect();
    unlock();
  }
}

/** The backup and its key may have been put there, and a file system of its own has lost+found. */
function requireEmpty({ file, data, keyFile }: RestoreOptions) {
  const allowed = [file, keyFile ?? dataFiles(data).secretKey, join(data, "lost+found")];
  const others = namesIn(data).filter(
    (name) => !allowed.some((path) => resolve(path) === resolve(data, name)),
  );
  if (others.length > 0) throw backupMessages.folderNotEmpty(resolve(data), listed(others));
}

function keyFor({ data, keyFile }: RestoreOptions, { keyCheck }: Contents): Key | undefined {
  const file = keyFile ?? dataFiles(data).secretKey;
  if (!existsSync(file)) {
    if (keyFile) throw backupMessages.unreadable(file, "it does not exist");
    return undefined;
  }
  const secrets = new Secrets(file);
  if (secrets.unseal(keyCheck) === undefined) throw backupMessages.wrongKey(file);
  return { file, secrets };
}

function writeFiles(data: string, { files }: Contents, key: Key) {
  writePrivateFile(dataFiles(data).secretKey, readFileSync(key.file));
  for (const [name, sealed] of files) {
    makePrivateFolder(dirname(join(data, name)));
    writePrivateFile(join(data, name), key.secrets.unseal(sealed) ?? "");
  }
}

/** Anything may have happened since the backup, so the engine must ask the arrays before it acts. */
async function doubtSessions(tx: Transaction) {
  const include = { runs: { where: { finished: false }, select: { id: true } } };
  for (const { id, runtime, runs } of await tx.session.findMany({ include })) {
    const stored = runtime === null ? newRuntime() : (JSON.parse(runtime) as Runtime);
    const data = { runtime: JSON.stringify(doubted(stored, runs.length > 0)) };
    await tx.session.update({ where: { id }, data });
  }
}

/** One that was waiting may since have been rejected, or carried out. */
const voidApprovals = (tx: Transaction) =>
  tx.approval.updateMany({
    where: { state: "Waiting" },
    data: { state: "Void", secret: "", outcome: "The server was restored from a backup." },
  });
