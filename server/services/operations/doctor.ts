/** Checks an installation from outside. It changes nothing, and contacts no array. */
import { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { engines } from "@/package.json";
import { datesWarning } from "@/server/domain/certificates/facts";
import { DAY } from "@/server/domain/durations";
import { naturalOrder } from "@/server/domain/order";
import { count, listed } from "@/server/domain/words";
import { locate } from "@/server/drivers/ds8000/dscli";
import { localAdministrators } from "@/server/services/access/rights";
import { describe } from "@/server/services/certificates/describe";
import { inspectBackup } from "@/server/store/backup/read";
import { dataFiles, freeBytes, LEAST_FREE_BYTES, packageFile } from "@/server/store/data-folder";
import { openDatabase, type Database } from "@/server/store/database";
import { damageIn } from "@/server/store/faults";
import { databaseLocation, describeLocation } from "@/server/store/location";
import { requireCurrentStore } from "@/server/store/migrate";
import { sealedValues } from "@/server/store/sealed-values";
import { Secrets } from "@/server/store/secrets";
import { Shelf } from "@/server/store/shelf";

export interface Installation {
  data: string;
  databaseUrl: string | undefined;
  dscliPath: string | undefined;
}

interface Finding {
  verdict: "ok" | "warning" | "FAILED";
  text: string;
}

/** One that throws has failed. */
type Checks<Subject> = Record<string, (subject: Subject) => Finding | Promise<Finding>>;

const finding = (verdict: Finding["verdict"]) => (text: string) => ({ verdict, text });
const [ok, warning, failed] = [finding("ok"), finding("warning"), finding("FAILED")];

const MIB = 2 ** 20;
const COMFORTABLE_BYTES = 1024 * MIB;
const STALE_BACKUP_MS = 2 * DAY;

const OF_PROGRAM: Checks<Installation> = {
  "Node.js": () => {
    const least = engines.node.replace(">=", "");
    return naturalOrder(process.versions.node, least) >= 0
      ? ok(process.versions.node)
      : failed(`${process.versions.node} is too old. Install ${least} or later.`);
  },
  Pages: () =>
    existsSync(packageFile("out/index.html"))
      ? ok("The console is built.")
      : warning("The console's pages are missing. Run: npm run build"),
  "Data folder": ({ data }) => {
    if (!existsSync(data)) return failed(`${resolve(data)} does not exist. Name it with --data.`);
    accessSync(data, constants.R_OK | constants.W_OK);
    const ours = Object.values(dataFiles(data)).filter((file) => existsSync(file));
    const shared = ours.filter((file) => statSync(file).mode & 0o077);
    return shared.length > 0
      ? warning(`Other accounts have rights to ${listed(shared)}. Remove them with chmod go-rwx.`)
      : ok(resolve(data));
  },
};

const OF_FOLDER: Checks<Installation> = {
  "Disk space": async ({ data }) => {
    const free = await freeBytes(data);
    const judge = free < LEAST_FREE_BYTES ? failed : free < COMFORTABLE_BYTES ? warning : ok;
    return judge(`${count(Math.floor(free / MIB), "MiB", "MiB")} free.`);
  },
  Backups: async ({ data }) => {
    const shelf = new Shelf(dataFiles(data).backups);
    const [newest] = await shelf.list();
    if (!newest) return warning("None has been made. Run csmcli mkbackup.");
    await inspectBackup(shelf.pathOf(newest.name));
    return Date.now() - newest.madeAt > STALE_BACKUP_MS
      ? warning(`The newest, ${newest.name}, is more than two days old.`)
      : ok(`The newest, ${newest.name}, is whole.`);
  },
  Database: async ({ data, databaseUrl }) => {
    const location = databaseLocation(data, databaseUrl);
    await requireCurrentStore(location);
    return ok(describeLocation(location));
  },
};

const OF_DATABASE: Checks<Installation & { db: Database }> = {
  Integrity: async ({ db }) => {
    const damage = await damageIn(db);
    return damage ? failed(`${damage} Restore a backup.`) : ok("No damage was found.");
  },
  Secrets: async ({ data, db }) => {
    const { secretKey } = dataFiles(data);
    const secrets = existsSync(secretKey) ? new Secrets(secretKey) : undefined;
    const values = await sealedValues(db);
    const shut = values.filter(({ sealed }) => secrets?.unseal(sealed) === undefined);
    const holders = listed(new Set(shut.map(({ model }) => model)));
    return shut.length > 0
      ? failed(
          `${count(shut.length, "secret")} (${holders}) cannot be opened. Put back the right ${secretKey}, or enter them again in the console.`,
        )
      : ok(`${count(values.length, "secret")} can be opened.`);
  },
  Administrators: async ({ db }) => {
    const users = await localAdministrators(db);
    return users.length > 0
      ? ok(listed(users.map(({ name }) => name)))
      : warning("There is no local one yet. The first start makes one.");
  },
  Certificates: async ({ data, db }) => {
    const { tls } = dataFiles(data);
    const files = existsSync(tls) ? readdirSync(tls).filter((name) => name.endsWith(".pem")) : [];
    const pems = [
      ...files.map((name) => readFileSync(join(tls, name), "utf8")),
      ...(await db.ownCertificate.findMany()).map(({ chain }) => chain),
      ...(await db.trustedCertificate.findMany()).map(({ pem }) => pem),
    ];
    const warnings = pems
      .map((pem) => describe(pem))
      .flatMap((facts) => datesWarning(facts, Date.now(), "The certificate")?.text ?? []);
    return warnings.length > 0
      ? warning(warnings.join(" "))
      : ok(`${count(pems.length, "certificate")}, none near its end.`);
  },
  dscli: async ({ db, dscliPath }) =>
    (await db.connection.count({ where: { family: "ds" } })) > 0
      ? ok(await locate(dscliPath))
      : ok("No storage system needs it."),
};

/** Answers whether the last one passed, which is what the next group of checks rests on. */
async function* run<Subject>(checks: Checks<Subject>, subject: Subject) {
  let found: Finding | undefined;
  for (const [check, test] of Object.entries(checks)) {
    try {
      found = await test(subject);
    } catch (error) {
      found = failed((error as Error).message.trim());
    }
    yield { check, ...found };
  }
  return found?.verdict !== "FAILED";
}

export async function* examine(installation: Installation) {
  if (!(yield* run(OF_PROGRAM, installation))) return;
  if (!(yield* run(OF_FOLDER, installation))) return;
  const db = openDatabase(databaseLocation(installation.data, installation.databaseUrl));
  try {
    yield* run(OF_DATABASE, { ...installation, db });
  } finally {
    await db.$disconnect();
  }
}
