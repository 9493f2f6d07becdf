import { Attribute, Change } from "ldapts";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { DIRECTORY_PRESETS } from "@/server/domain/directory";
import { LdapConnection } from "@/server/drivers/ldap";
import { actingFor } from "@/server/services/runbooks/mandates";
import { csmcliFor } from "@/test/support/csmcli";
import { tcpServer } from "@/test/support/loopback";
import { TestPostgres } from "@/test/support/postgres";
import { PASSWORD, refusalOf, startTestServer } from "@/test/support/server";
import { startSlapd, SUFFIX } from "./slapd";

const THEIRS = "directory-pässword";
const [PEOPLE, GROUPS] = [`ou=people,${SUFFIX}`, `ou=groups,${SUFFIX}`];
const dnOf = (name) => `cn=${name} (staff),${PEOPLE}`;

const person = (name, ...aliases) => [
  `dn: ${dnOf(name)}`,
  "objectClass: inetOrgPerson",
  `sn: ${name}`,
  ...[name, ...aliases].map((uid) => `uid: ${uid}`),
  `userPassword:: ${Buffer.from(THEIRS).toString("base64")}`,
];
const group = (name, members, base = GROUPS) => [
  `dn: cn=${name},${base}`,
  "objectClass: groupOfNames",
  ...members.map((member) => `member: ${dnOf(member)}`),
];
const ENTRIES = [
  [`dn: ${SUFFIX}`, "objectClass: domain"],
  ...[PEOPLE, GROUPS].map((dn) => [`dn: ${dn}`, "objectClass: organizationalUnit"]),
  [`dn: cn=search,${SUFFIX}`, "objectClass: person", "sn: search", "userPassword: search-secret"],
  ...["ann", "admin", "guessed", "mover", "leaver", "stranger"].map((name) => person(name)),
  ...["owner", "runner"].map((name) => person(name)),
  person("twice", "alias"),
  group("Storage Admins", ["ann", "mover", "twice", "owner", "runner"]),
  group("watchers", ["ann", "admin", "guessed", "mover", "leaver"]),
  group("locals", ["stranger"]),
  group("Storage Admins", ["stranger"], PEOPLE),
];

let slapd, server, directory, settings, untrusted;
beforeAll(async () => {
  slapd = await startSlapd(ENTRIES.map((lines) => `${lines.join("\n")}\n`).join("\n"));
  server = await startTestServer();
  const { access, certificates } = server.admin;
  ({ directory } = access);
  settings = {
    ...DIRECTORY_PRESETS.ldap,
    urls: [slapd.ldaps],
    bindDn: `cn=search,${SUFFIX}`,
    bindPassword: "search-secret",
    userBase: PEOPLE,
    groupBase: GROUPS,
  };
  untrusted = await said({ urls: [slapd.ldaps, slapd.startTls] });
  await certificates.trusted.import.mutate({ files: [Buffer.from(slapd.ca).toString("base64")] });
  await directory.set.mutate(settings);
  const grant = (name, role) => access.authorizations.create.mutate({ type: "group", name, role });
  await grant("ldap:storage admins", "admin");
  await grant("ldap:watchers", "monitor");
});
afterAll(async () => {
  await server?.stop();
  await slapd?.stop();
});
afterEach(() => vi.useRealTimers());

const said = async (change, username?) =>
  (await directory.test.mutate({ settings: { ...settings, ...change }, username })).messages.map(
    ({ text }) => text,
  );
const whoIs = async (name, password = THEIRS) =>
  (await server.signIn(name, password)).auth.me.query();
const refused = async (name, password = THEIRS) =>
  (await refusalOf(server.token(name, password))).id;

async function using(change) {
  await directory.set.mutate({ ...settings, ...change });
  onTestFinished(() => directory.set.mutate(settings));
}

test.each(["ldaps", "startTls"])("over %s, a user has their groups' highest role", async (way) => {
  await using({ urls: [slapd[way]] });
  expect(await whoIs("ANN")).toMatchObject({ name: "ldap:ann", role: "admin" });
  expect(await refused("ann", "wrong")).toBe("IWNL4021E");
});

test("a server must be trusted, and bear the name that it is called by", async () => {
  expect(untrusted).toEqual(Array(2).fill(expect.stringContaining("not signed by a trusted")));
  const urls = [slapd.ldaps, slapd.startTls].map((url) => url.replace("127.0.0.1", "localhost"));
  expect(await said({ urls })).toEqual(Array(2).fill(expect.stringContaining("not for localhost")));
});

test("a test names the cause, or a user's groups and role", async () => {
  expect((await said({ bindPassword: "wrong" }))[0]).toContain("refused the search account");
  expect((await said({ groupBase: `ou=none,${SUFFIX}` }))[0]).toContain("no such base");
  expect((await said({}, "nobody"))[1]).toContain("no single entry");
  expect((await said({}, "leaver"))[1]).toBe(
    "ldap:leaver is in ldap:watchers, and has the Monitor role.",
  );
});

test("the search password is sealed, and is not sent to a new server", async () => {
  const { db } = server.services;
  const seen = [
    await db.directory.findMany(),
    await db.event.findMany(),
    await directory.get.query(),
  ];
  expect(JSON.stringify(seen) + server.output).not.toContain("search-secret");
  expect((await said({ bindPassword: undefined }))[0]).toContain("accepted");
  const elsewhere = said({ bindPassword: undefined, urls: [slapd.startTls] });
  expect((await refusalOf(elsewhere)).id).toBe("IWNL4123E");
});

test("nobody takes a local user's or group's rights by its name", async () => {
  const { groups, authorizations } = server.admin.access;
  await groups.create.mutate({ name: "locals", role: "admin" });
  await authorizations.create.mutate({ type: "user", name: "stranger", role: "admin" });
  expect(await refused("stranger")).toBe("IWNL4022E");
  expect(await refused("admin")).toBe("IWNL4021E");
  expect(await refused("ldap:admin", PASSWORD)).toBe("IWNL4021E");
  expect(await whoIs("ldap:admin")).toMatchObject({ name: "ldap:admin", role: "monitor" });
  const last = await refusalOf(authorizations.remove.mutate({ type: "user", name: "admin" }));
  expect(last.id).toBe("IWNL4032E");
});

test.each(["an*", "*", "ann)(uid=ann", "\\61nn", "ann\0", "twice", "alias"])(
  "%j is nobody's name",
  async (name) => expect(await refused(name)).toBe("IWNL4021E"),
);

test("an empty password is refused, though the directory would take it", async () => {
  expect((await refusalOf(server.token("ann", ""))).fields).toHaveProperty("password");
  await slapd.asRoot((client) => client.bind(dnOf("ann"), ""));
  const { current } = server.services.trust;
  const check = (ldap) => ldap.acceptsPassword(dnOf("ann"), "");
  expect(await LdapConnection.use(slapd.ldaps, settings, current, check)).toBe(false);
});

test("guesses are counted for the entry, however its name is spelt", async () => {
  for (const name of ["guessed", "GUESSED", "ldap:guessed", "ldap: guessed", "ldap:  Guessed"]) {
    expect(await refused(name, "wrong")).toBe("IWNL4021E");
  }
  expect(await refused("guessed")).toBe("IWNL4023E");
});

test("logins and tokens follow the directory, and tokens lapse without word from it", async () => {
  const [mover, leaver] = [
    await server.signIn("mover", THEIRS),
    await server.signIn("leaver", THEIRS),
  ];
  const tokenOf = async ({ account }) =>
    server.client((await account.tokens.create.mutate({ name: "script" })).token);
  const clients = [mover, await tokenOf(mover), leaver, await tokenOf(leaver)];
  const roles = () => Promise.all(clients.map(async ({ auth }) => (await auth.me.query())?.role));
  await server.addUser("unrelated", "monitor");
  expect(await roles()).toEqual(["admin", "admin", "monitor", "monitor"]);
  const begin = mover.account.totp.begin.mutate({ currentPassword: THEIRS });
  expect((await refusalOf(begin)).id).toBe("IWNL4126E");

  await slapd.asRoot(async (client) => {
    const modification = new Attribute({ type: "member", values: [dnOf("mover")] });
    const change = new Change({ operation: "delete", modification });
    await client.modify(`cn=Storage Admins,${GROUPS}`, change);
    await client.del(dnOf("leaver"));
  });
  await server.services.directory.recheck();
  expect(await roles()).toEqual(["monitor", "monitor", undefined, undefined]);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 16 * 60_000 });
  expect(await roles()).toEqual(["monitor", undefined, undefined, undefined]);
});

test("a schedule and a run lose the rights of a user who has left, though signed out", async () => {
  const [owner, runner] = [
    await server.signIn("owner", THEIRS),
    await server.signIn("runner", THEIRS),
  ];
  const stages = [{ name: "Ask", steps: [{ do: "pause", text: "Look around." }] }];
  await owner.runbooks.create.mutate({ name: "Paused", stages });
  await owner.schedules.create.mutate({ name: "rare", runbook: "Paused", cron: "0 0 29 2 *" });
  const { id } = await runner.runbooks.start.mutate({ of: { runbook: "Paused" } });
  onTestFinished(() => server.admin.runbooks.cancel.mutate({ id }));
  for (const { auth } of [owner, runner]) await auth.signOut.mutate();

  for (const name of ["owner", "runner"]) await slapd.asRoot((client) => client.del(dnOf(name)));
  await server.services.directory.recheck();
  for (const user of ["ldap:owner", "ldap:runner"]) {
    await expect(actingFor(server.services, { user, address: null })).rejects.toThrow(user);
  }
});

test("a second server answers for one that is gone", async () => {
  const { port } = await tcpServer((socket) => socket.destroy());
  await using({ urls: [`ldaps://127.0.0.1:${port}`, slapd.startTls] });
  expect((await whoIs("ann")).role).toBe("admin");
});

test("while it hangs, local users sign in, and those who are in stay in", async () => {
  const ann = await server.signIn("ann", THEIRS);
  slapd.signal("SIGSTOP");
  onTestFinished(() => void slapd.signal("SIGCONT"));
  const order = [];
  await Promise.all([
    refused("ann").then((id) => order.push(id)),
    whoIs("admin", PASSWORD).then(({ name }) => order.push(name)),
  ]);
  expect(order).toEqual(["admin", "IWNL4121E"]);
  expect((await ann.events.list.query({ search: "within 5 seconds" })).total).toBe(1);
  slapd.signal("SIGCONT");
  expect((await whoIs("ann")).role).toBe("admin");
});

test("a standby signs its users in, who stay in through a takeover until it is turned off", async () => {
  const postgres = await TestPostgres.start();
  const start = () => startTestServer({ databaseUrl: postgres.url, hooks: { leaseSeconds: 50 } });
  const [active, standby] = [await start(), await start()];
  onTestFinished(() => Promise.all([active.stop(), standby.stop()]).then(() => postgres.stop()));
  const { access, certificates, servers } = active.admin;
  await certificates.trusted.import.mutate({ files: [Buffer.from(slapd.ca).toString("base64")] });
  await access.directory.set.mutate(settings);
  await access.authorizations.create.mutate({
    type: "group",
    name: "ldap:storage admins",
    role: "admin",
  });
  const fingerprint = standby.services.pair.id;
  await servers.setStandby.mutate({ host: "127.0.0.1", port: standby.port, fingerprint });
  await standby.services.pair.refresh();

  expect((await refusalOf(standby.token("ann", "wrong"))).id).toBe("IWNL4021E");
  const ann = await standby.signIn("ann", THEIRS);
  await ann.servers.takeOver.mutate();
  expect((await ann.events.list.query({ user: "ldap:ann" })).rows.map(({ text }) => text)).toEqual([
    expect.stringContaining("has taken over"),
    expect.stringContaining("signed in"),
  ]);
  await standby.admin.access.directory.remove.mutate();
  expect(await ann.auth.me.query()).toBeNull();
});

test("csmcli sets it up, tests it and turns it off, which signs its users out", async () => {
  const { attended } = csmcliFor(server);
  const flags = `-url ${slapd.startTls} -binddn ${settings.bindDn} -userbase ${PEOPLE} -groupbase ${GROUPS}`;
  expect((await attended(`setldap ${flags}`, "search-secret")).code).toBe(0);
  expect((await attended("showldap")).screen).toContain(slapd.startTls);
  expect((await attended("testldap -user ann")).screen).toContain("the Administrator role");
  const ann = await server.signIn("ann", THEIRS);
  expect((await attended("rmldap", "y")).code).toBe(0);
  expect([await ann.auth.me.query(), await refused("ann")]).toEqual([null, "IWNL4021E"]);
});
