import { inDirectory, keyOf } from "@/server/domain/access";
import type { DirectorySettings } from "@/server/domain/directory";
import { directoryMessages } from "@/server/domain/messages/directory";
import type { DirectoryAccess, DirectoryUser } from "@/server/drivers/ldap";
import { LOCAL } from "@/server/services/access/rights";
import { runIn, underWay } from "@/server/services/runbooks/journals";
import { ARMED } from "@/server/services/schedules/stored";
import type { Database, Transaction } from "@/server/store/database";
import type { Secrets } from "@/server/store/secrets";

/** There is one directory, so there is one row. */
export const THE_DIRECTORY = { id: "ldap" };

export async function loadDirectory(db: Transaction) {
  const row = await db.directory.findUnique({ where: THE_DIRECTORY });
  return row && { settings: JSON.parse(row.settings) as DirectorySettings, secret: row.secret };
}

export type StoredDirectory = NonNullable<Awaited<ReturnType<typeof loadDirectory>>>;

export function accessTo({ settings, secret }: StoredDirectory, secrets: Secrets): DirectoryAccess {
  const bindPassword = secrets.unseal(secret);
  if (!bindPassword) throw directoryMessages.passwordUnreadable().at("bindPassword");
  return { ...settings, bindPassword };
}

export const groupKeysOf = ({ groups }: DirectoryUser) => [
  ...new Set(groups.map((group) => keyOf(inDirectory(group)))),
];

/** Keeps what the directory has just said of a user, so that no request has to wait for it. */
export function rememberUser(db: Database, found: DirectoryUser) {
  const name = inDirectory(found.name);
  const key = keyOf(name);
  return db.$transaction(async (tx) => {
    const fields = { name, directoryCheckedAt: new Date() };
    const user = await tx.user.upsert({
      where: { key },
      create: { key, passwordHash: "", ...fields },
      update: fields,
    });
    await tx.directoryMembership.deleteMany({ where: { userKey: key } });
    await tx.directoryMembership.createMany({
      data: groupKeysOf(found).map((groupKey) => ({ userKey: key, groupKey })),
    });
    return user;
  });
}

/** Those with a login, an API token, a request that waits, a schedule or a run under way. */
export async function usersInPlay(db: Database) {
  const requests = await db.approval.findMany({
    where: { state: "Waiting" },
    select: { requesterKey: true },
  });
  const schedules = await db.schedule.findMany({ where: ARMED, select: { owner: true } });
  const runs = await db.runbookRun.findMany({ where: underWay });
  const keys = [
    ...requests.map(({ requesterKey }) => requesterKey),
    ...schedules.map(({ owner }) => keyOf(owner)),
    ...runs.map((row) => keyOf(runIn(row).mandate.user)),
  ];
  const ways = [{ logins: { some: {} } }, { apiTokens: { some: {} } }, { key: { in: keys } }];
  return db.user.findMany({ where: { NOT: LOCAL, OR: ways } });
}
