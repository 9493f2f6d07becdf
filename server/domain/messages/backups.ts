import { count } from "@/server/domain/words";
import { message, refusal } from "./message";

const UNCHANGED = "Nothing was changed.";

export const backupMessages = {
  made: message("IWNR1905I", (file: string) => `The backup was written to ${file}.`),
  removed: message("IWNL5301I", (name: string) => `The backup ${name} was deleted.`),
  scheduled: message("IWNL5302I", (kept: number) =>
    kept === 0
      ? "Daily backups are off. Those already made are kept."
      : `A backup is made each day. Lockstep keeps the newest ${count(kept, "daily backup")}.`,
  ),
  /** @remedy Put right the cause, and run mkbackup. */
  dailyFailed: message(
    "IWNL5303E",
    (cause: string) => `The daily backup failed, and will be tried again. ${cause}`,
  ),
  /** @remedy Check each session against its arrays, and repeat later changes. */
  restored: message(
    "IWNL5304W",
    (madeAt: string) =>
      `This server was restored from a backup of ${madeAt}. What was changed or logged after that is missing.`,
  ),
  restoredWithoutKey: message(
    "IWNL5305W",
    () =>
      "The backup's secret.key was not given, so the passwords and private keys in it cannot be opened. Enter them again in the console. Clients must trust the new certificate authority that the next start makes.",
  ),
  readyToStart: message(
    "IWNL5306I",
    (database: string) =>
      `The backup is restored in ${database}. Make sure that the old server is stopped, and then run lockstep serve.`,
  ),

  /** @remedy Check the name with lsbackup. */
  notFound: refusal("IWNL5320E", "not-found", (name: string) => `There is no backup ${name}.`),
  /** @remedy Check the path and its permissions. */
  unreadable: refusal(
    "IWNL5321E",
    "invalid",
    (file: string, cause: string) => `${file} cannot be read (${cause}). ${UNCHANGED}`,
  ),
  /** @remedy Use a file that mkbackup or the daily backup made. */
  notABackup: refusal(
    "IWNL5322E",
    "invalid",
    (file: string) => `${file} is not a Lockstep backup. ${UNCHANGED}`,
  ),
  damaged: refusal(
    "IWNL5323E",
    "invalid",
    (file: string, how: string) => `${file} is damaged: ${how}. Use another copy. ${UNCHANGED}`,
  ),
  newer: refusal(
    "IWNL5324E",
    "invalid",
    (file: string, sign: string) =>
      `${file} was made by a newer Lockstep (${sign}). Restore it with that one. ${UNCHANGED}`,
  ),
  wrongKey: refusal(
    "IWNL5325E",
    "invalid",
    (keyFile: string) =>
      `${keyFile} is not the key of the server that made this backup. Give that server's secret.key, or restore without a key and enter the passwords again. ${UNCHANGED}`,
  ),
  folderNotEmpty: refusal(
    "IWNL5326E",
    "conflict",
    (folder: string, names: string) =>
      `${folder} already holds ${names}. Restore into an empty folder. ${UNCHANGED}`,
  ),
  databaseNotEmpty: refusal(
    "IWNL5327E",
    "conflict",
    () => `The database already holds a server's data. Restore into an empty one. ${UNCHANGED}`,
  ),
};
