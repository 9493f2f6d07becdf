import { createHmac } from "node:crypto";
import { fileURLToPath } from "node:url";
import snmp from "net-snmp";
import { afterEach, expect, test, vi } from "vitest";
import { CONDITIONS } from "@/server/domain/alerts/conditions";
import { digestOf } from "@/server/domain/alerts/digest";
import { withChanges } from "@/server/domain/alerts/settings";
import { deliver } from "@/server/drivers/alerts/deliver";
import { mailReceiver, streamReceiver, trapReceiver } from "./support/alert-receivers";
import { udpReceiver, webhookReceiver } from "./support/alert-receivers";
import { authority, issue } from "./support/pki";

const ca = authority("Alert CA");
const trusted = issue("receiver", { by: ca });
const strangers = [issue("self-signed"), issue("other", { by: ca, names: ["other.example"] })];
const trust = { authorities: [ca.cert], client: null };

const ALERT = {
  eventId: 7,
  at: Date.UTC(2030, 0, 31),
  condition: "status",
  severity: "error",
  messageId: "IWNL1007W",
  session: 'pay"roll\\] é',
  text: "Sévère.\r\nBcc: x@example.com\r\n.\r\n",
};

const send = (kind, settings, alert = ALERT, stopping = new AbortController().signal) =>
  deliver(withChanges(kind, {}, settings), digestOf([alert]), { trust, stopping });

async function only({ got }) {
  await expect.poll(() => got.length, { interval: 5 }).toBe(1);
  return got[0];
}

afterEach(() => void vi.useRealTimers());

const mib = snmp.createModuleStore();
mib.loadFromFile(fileURLToPath(new URL("../docs/LOCKSTEP-MIB.txt", import.meta.url)));
const DEFINED = mib.getModule("LOCKSTEP-MIB");
const TRAP_OID = "1.3.6.1.6.3.1.1.4.1.0";
const nameOf = (oid) =>
  Object.keys(DEFINED).find((name) => [oid, oid.slice(0, -2)].includes(DEFINED[name].OID));

test("a v2c trap carries what the MIB says, and the MIB has a notification for each condition", async () => {
  const { host, port, got } = await trapReceiver({ community: "watchers" });
  expect(await send("snmpv2c", { host, port, community: "watchers" })).toBeNull();
  const trap = await only({ got });
  const byName = Object.entries(trap).map(([oid, value]) => [nameOf(oid), value]);
  expect(trap[TRAP_OID]).toBe(DEFINED.lockstepStatusChangeAlert.OID);
  expect(Object.fromEntries(byName.slice(2))).toEqual({
    lockstepSeverity: "3",
    lockstepMessageId: "IWNL1007W",
    lockstepSession: ALERT.session,
    lockstepSummary: "Sévère. Bcc: x@example.com . ",
    lockstepCount: "1",
    lockstepConditions: "status",
    lockstepTime: "2030-01-31T00:00:00.000Z",
    lockstepServer: expect.any(String),
  });
  for (const [name, { trap }] of Object.entries({ ...CONDITIONS, test: { trap: 100 } })) {
    const oid = `${DEFINED.lockstepNotifications.OID}.${trap}`;
    expect(Object.keys(DEFINED).find((key) => DEFINED[key].OID === oid)).toMatch(RegExp(name, "i"));
  }
});

test.each([
  ["sha256", "aes", "aes"],
  ["sha512", "aes256", "aes256b"],
  ["sha", "none", "none"],
])("a v3 trap with %s and %s is read only with its passwords", async (auth, privacy, theirs) => {
  const privPassword = privacy === "none" ? undefined : "privacy-secret";
  const user = {
    name: "lockstep",
    level: snmp.SecurityLevel[privPassword ? "authPriv" : "authNoPriv"],
    authProtocol: snmp.AuthProtocols[auth],
    authKey: "auth-secret",
    privProtocol: snmp.PrivProtocols[theirs],
    privKey: privPassword,
  };
  const { host, port, got } = await trapReceiver({ user });
  const manager = { host, port, username: "lockstep", engineId: "8000000005aabb", privPassword };
  const settings = { ...manager, authProtocol: auth, privProtocol: privacy };
  await send("snmpv3", { ...settings, authPassword: "wrong-secret" }, { ...ALERT, session: "no" });
  await send("snmpv3", { ...settings, authPassword: "auth-secret" });
  expect(await only({ got })).toHaveProperty([`${DEFINED.lockstepSession.OID}.0`], ALERT.session);
});

test("a v3 trap's engine time moves with the clock, so that no manager takes it for a replay", async () => {
  const { host, port, got } = await udpReceiver();
  const engineId = "8000000005aabb";
  const user = { username: "u", authPassword: "auth-secret", privProtocol: "none" };
  vi.useFakeTimers({ toFake: ["Date"] });
  async function engineTime(year, minutes) {
    vi.setSystemTime(Date.UTC(year, 0, 1, 0, minutes));
    await send("snmpv3", { host, port, engineId, ...user });
    await only({ got });
    // In BER: the engine's ID, its one boot, and then its time.
    return parseInt(got.pop().toString("hex").split(`${engineId}0201010204`)[1].slice(0, 8), 16);
  }
  const first = await engineTime(2030, 0);
  expect((await engineTime(2030, 10)) - first).toBe(600);
});

const RECORD =
  /^<155>1 2030-01-31T00:00:00.000Z \S+ lockstep \d+ IWNL1007W \[lockstep@32473 condition="status" session="pay\\"roll\\\\\\] é" count="1" conditions="status"\] \uFEFFSévère. Bcc: x@example.com . $/;

test("a syslog datagram is one bounded record, whatever its text", async () => {
  const { host, port, got } = await udpReceiver();
  await send("syslog", { host, port, facility: "local3" });
  expect(String(await only({ got }))).toMatch(RECORD);
  got.pop();
  await send("syslog", { host, port }, { ...ALERT, text: "€".repeat(4000) });
  expect((await only({ got })).length).toBeLessThanOrEqual(2048);
  expect(String(got[0])).toMatch(/\uFEFF€+\.\.\.$/);
});

test.each(["tcp", "tls"])("syslog over %s is framed by its length", async (transport) => {
  const { host, port, got } = await streamReceiver(transport === "tls" ? trusted : undefined);
  expect(await send("syslog", { host, port, transport, facility: "local3" })).toBeNull();
  const [, length, record] = /^(\d+) (.*)$/s.exec(await only({ got }));
  expect(record).toMatch(RECORD);
  expect(Buffer.byteLength(record)).toBe(Number(length));
});

const MAIL = { from: "lockstep@example.com", to: ["a@example.com", "b@example.com"] };
const LOGIN = { username: "mailer", password: "mail-secret" };

test.each(["starttls", "tls", "none"])("mail goes with security %s", async (security) => {
  const { host, port, got } = await mailReceiver({ ...trusted, secure: security === "tls" });
  const login = security === "none" ? {} : LOGIN;
  const alert = { ...ALERT, text: "Severe.\r\nBcc: x@example.com" };
  expect(await send("email", { host, port, security, ...MAIL, ...login }, alert)).toBeNull();
  const [{ message, to, user, secure }] = got;
  expect([to, user || undefined, secure]).toEqual([MAIL.to, login.username, security !== "none"]);
  expect(message).toContain("\r\nSubject: [Lockstep error] Severe. Bcc: x@example.com\r\n");
  expect(message).toContain("\r\n2030-01-31T00:00:00.000Z IWNL1007W Severe. Bcc:");
  expect(message).not.toMatch(/^Bcc/m);
});

test("mail fails on a wrong password, and never falls back to the clear", async () => {
  const [strict, clear] = [
    await mailReceiver(trusted),
    await mailReceiver({ disabledCommands: ["STARTTLS"] }),
  ];
  const to = ({ host, port }, more) => send("email", { host, port, ...MAIL, ...more });
  expect(await to(strict, { ...LOGIN, password: "wrong" })).toContain("535");
  expect(await to(clear)).toContain("STARTTLS");
  expect([...strict.got, ...clear.got]).toEqual([]);
});

const secret = "a-secret-of-some-length";

test("a webhook is signed, and follows no redirect", async () => {
  const { url, got, reply } = await webhookReceiver(trusted);
  expect(await send("webhook", { url, secret })).toBeNull();
  const [{ headers, body }] = got;
  const signed = createHmac("sha256", secret).update(`${headers["lockstep-timestamp"]}.${body}`);
  expect(headers["lockstep-signature"]).toBe(`sha256=${signed.digest("hex")}`);
  expect(got[0]).toMatchObject({
    path: "/path-token",
    count: 1,
    alerts: [{ ...ALERT, at: "2030-01-31T00:00:00.000Z", times: 1 }],
  });
  reply.status = 307;
  expect(await send("webhook", { url, secret })).toMatch(/307. Redirects are not followed/);
  expect(got).toHaveLength(2);
});

test("a receiver that never answers is given up, and at once by a server that stops", async () => {
  const { url, reply } = await webhookReceiver();
  reply.status = 0;
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  const stop = new AbortController();
  const [waited, stopped] = [undefined, stop.signal].map((signal) =>
    send("webhook", { url, secret }, ALERT, signal),
  );
  stop.abort();
  expect(await stopped).not.toBeNull();
  vi.advanceTimersByTime(15_000);
  expect(await waited).toContain("within 15 s");
});

test.each(strangers)("nothing is sent to a certificate that is not trusted (%#)", async (shown) => {
  const receivers = [mailReceiver(shown), streamReceiver(shown), webhookReceiver(shown)];
  const [mail, syslog, hook] = await Promise.all(receivers);
  const problems = await Promise.all([
    send("email", { host: mail.host, port: mail.port, ...MAIL, ...LOGIN }),
    send("syslog", { host: syslog.host, port: syslog.port, transport: "tls" }),
    send("webhook", { url: hook.url, secret }),
  ]);
  for (const problem of problems) expect(problem).toContain("trust store");
  expect([...mail.got, ...syslog.got, ...hook.got].filter(Boolean)).toEqual([]);
});
