import type { z } from "zod";
import { inDirectory, keyOf, withoutDirectory } from "@/server/domain/access";
import { directoryMessages as says } from "@/server/domain/messages/directory";
import { toMessage, Refusal, type Message } from "@/server/domain/messages/message";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { LdapConnection, type DirectoryAccess } from "@/server/drivers/ldap";
import { administering, audited, guarded } from "@/server/services/access/audit";
import { changeAccess } from "@/server/services/access/change-access";
import { LOCAL, rightsThrough } from "@/server/services/access/rights";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import type { DirectoryInput, testDirectoryInput } from "./inputs";
import { accessTo, groupKeysOf, loadDirectory, THE_DIRECTORY } from "./stored";

export const getDirectory = (context: ServiceContext) =>
  guarded(context, administering("Show the directory"), async () => ({
    settings: (await loadDirectory(context.db))?.settings ?? null,
  }));

/** The stored password goes nowhere new, or anyone who may change the servers could read it. */
async function withPassword(
  { secrets }: ServiceContext,
  db: Transaction,
  { bindPassword, ...settings }: DirectoryInput,
): Promise<DirectoryAccess> {
  if (bindPassword) return { ...settings, bindPassword };
  const stored = await loadDirectory(db);
  const isKnown = (url: string) => stored?.settings.urls.includes(url);
  if (stored?.settings.bindDn !== settings.bindDn || !settings.urls.every(isKnown)) {
    throw says.passwordNeeded().at("bindPassword");
  }
  return accessTo({ settings, secret: stored.secret }, secrets);
}

export function setDirectory(context: ServiceContext, input: DirectoryInput) {
  const { urls, bindDn, userBase, userAttribute, userFilter, groupBase, groupFilter } = input;
  const details = [
    `Search account: ${bindDn}`,
    `Users: ${userAttribute} of ${userFilter}`,
    `Groups: ${groupFilter}`,
  ];
  const action = "Set up the directory";
  return changeAccess(context, { kind: "directory.set", input, action, details }, async (db) => {
    const { bindPassword, ...settings } = await withPassword(context, db, input);
    const row = { settings: JSON.stringify(settings), secret: context.secrets.seal(bindPassword) };
    await db.directory.upsert({
      where: THE_DIRECTORY,
      create: { ...THE_DIRECTORY, ...row },
      update: row,
    });
    return [says.set(urls, userBase, groupBase)];
  });
}

/** The roles of its users and groups stay, for a directory that is set up later. */
export const removeDirectory = (context: ServiceContext) =>
  changeAccess(
    context,
    { kind: "directory.remove", input: {}, action: "Turn directory sign-in off" },
    async (db) => {
      if ((await db.directory.deleteMany()).count === 0) throw says.notSet();
      await db.user.deleteMany({ where: { NOT: LOCAL } });
      return [says.removed()];
    },
  );

/** Tries every server, and looks the user up on each. An error among the messages is a failure. */
export const testDirectory = (
  context: ServiceContext,
  input: z.output<typeof testDirectoryInput>,
) =>
  audited(context, administering("Test the directory"), async () => {
    const { db, trust } = context;
    const settings = input.settings ?? (await loadDirectory(db))?.settings;
    if (!settings) throw says.notSet();
    const access = await withPassword(context, db, settings);
    const username = input.username && withoutDirectory(input.username);

    async function tryServer(url: string): Promise<Message[]> {
      const found = await LdapConnection.use(url, access, trust.current, async (ldap) => {
        await ldap.checkBases();
        return username ? ldap.findUser(username) : undefined;
      });
      if (!username) return [says.answers(url)];
      if (!found) return [says.answers(url), says.noSuchUser(username, access.userAttribute)];
      const name = inDirectory(found.name);
      const rights = await rightsThrough(db, keyOf(name), groupKeysOf(found));
      return [
        says.answers(url),
        says.userFound(name, found.groups.map(inDirectory), rights && ROLE_NAMES[rights.role]),
      ];
    }
    const asMessage = (error: unknown) => {
      if (error instanceof Refusal) return [toMessage(error)];
      throw error;
    };
    const outcomes = await Promise.all(access.urls.map((url) => tryServer(url).catch(asMessage)));
    return { messages: [...new Map(outcomes.flat().map((one) => [one.text, one])).values()] };
  });
