import fc from "fast-check";
import { expect, test } from "vitest";
import { zosGuide } from "./guide";
import { zosSetupInput } from "./input";

const LEAST = { host: "plex1.example", userId: "lockusr" };
const guide = (more = {}) =>
  zosGuide(zosSetupInput.parse({ ...LEAST, ...more }), Date.UTC(2030, 4, 17));

/** The job's commands as TSO joins them: "-" keeps the next line's blanks, and "+" drops them. */
const commandsOf = (job: string) =>
  job
    .split("DD *\n")[1]
    .replace(/\+\n[ ,]*/g, "")
    .replace(/ -\n +/g, " ")
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("/*"));

const valuesOf = (policy: string, keyword: string) =>
  policy.split("\n").flatMap((line) => {
    const [first, value] = line.trim().split(/ +/);
    return first === keyword ? [value] : [];
  });

test("the job makes a CA, a certificate and a ring, and exports the CA", () => {
  const more = { address: "192.0.2.7", organization: "O'Neill & Co", years: 6 };
  expect(commandsOf(guide(more).job)).toEqual([
    "SETROPTS CLASSACT(DIGTCERT DIGTRING RDATALIB)",
    "SETROPTS RACLIST(DIGTCERT DIGTRING RDATALIB)",
    "RACDCERT CERTAUTH GENCERT SUBJECTSDN(CN('Lockstep host CA') O('O''Neill & Co')) RSA SIZE(2048) NOTAFTER(DATE(2042-05-17)) WITHLABEL('Lockstep host CA') KEYUSAGE(CERTSIGN)",
    "RACDCERT ID(LOCKUSR) GENCERT SUBJECTSDN(CN('plex1.example') O('O''Neill & Co')) RSA SIZE(2048) NOTAFTER(DATE(2036-05-17)) WITHLABEL('Lockstep agent') KEYUSAGE(HANDSHAKE) ALTNAME(DOMAIN('plex1.example') IP(192.0.2.7)) SIGNWITH(CERTAUTH LABEL('Lockstep host CA'))",
    "RACDCERT ID(LOCKUSR) ADDRING(LockstepRing)",
    "RACDCERT ID(LOCKUSR) CONNECT(CERTAUTH LABEL('Lockstep host CA') RING(LockstepRing))",
    "RACDCERT ID(LOCKUSR) CONNECT(ID(LOCKUSR) LABEL('Lockstep agent') RING(LockstepRing) DEFAULT)",
    "RDEFINE RDATALIB LOCKUSR.LOCKSTEPRING.LST UACC(NONE)",
    "PERMIT LOCKUSR.LOCKSTEPRING.LST CLASS(RDATALIB) ID(LOCKUSR) ACCESS(READ)",
    "SETROPTS RACLIST(DIGTCERT DIGTRING RDATALIB) REFRESH",
    "RACDCERT CERTAUTH EXPORT(LABEL('Lockstep host CA')) DSN('LOCKUSR.LOCKSTEP.CACERT') FORMAT(CERTB64)",
    "RACDCERT ID(LOCKUSR) LIST(LABEL('Lockstep agent'))",
    "RACDCERT ID(LOCKUSR) LISTRING(LockstepRing)",
  ]);
  expect(commandsOf(guide({ host: "192.0.2.9" }).job)[3]).toContain("ALTNAME(IP(192.0.2.9))");
});

test("any text that is accepted stays within column 72, and comes back as it was typed", () => {
  const text = (maxLength, characters) =>
    fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength, size: "max" });
  const awkward = "ab''' ,,()+-/*;&";
  fc.assert(
    fc.property(
      text(32, awkward),
      text(64, awkward),
      text(233, "Rr.-1"),
      (caLabel, organization, ring) => {
        const { data } = zosSetupInput.safeParse({ ...LEAST, caLabel, organization, ring });
        fc.pre(data !== undefined);
        const { job } = zosGuide(data, 0);
        const lines = job.trimEnd().split("\n");
        expect(lines.filter((line) => line.length > 72)).toEqual([]);
        expect(lines.slice(5, -1).filter((line) => !line.startsWith("  "))).toEqual([]);
        const commands = commandsOf(job);
        expect(commands).toHaveLength(13);
        const strings = commands[2].match(/'(''|[^'])*'/g);
        expect(strings.map((one) => one.slice(1, -1).replaceAll("''", "'"))).toEqual([
          data.caLabel,
          data.organization,
          data.caLabel,
        ]);
        expect(commands[4]).toBe(`RACDCERT ID(LOCKUSR) ADDRING(${ring})`);
      },
    ),
    { seed: 72, numRuns: 300 },
  );
});

test.each([
  ["host", "plex one"],
  ["userId", "NINECHARS"],
  ["userId", "A) SPECIAL"],
  ["jobName", "AGENT#1"],
  ["ring", "ring\n}"],
  ["ring", "r".repeat(234)],
  ["caLabel", "x".repeat(33)],
  ["caLabel", "one\ntwo"],
  ["serverLabel", "Lockstep host CA"],
  ["organization", "Zürich"],
  ["organization", "a /* b"],
  ["exportDataSet", "QUALIFIER.TOOLONG"],
  ["address", "plex1"],
])("%s refuses %j", (field, value) => {
  const { error } = zosSetupInput.safeParse({ ...LEAST, [field]: value });
  expect(error.issues.map(({ path }) => path[0])).toEqual([field]);
});

test("the policy allows only TLS 1.2 and 1.3, and defines all that it refers to", () => {
  const { policy } = guide({ port: 5858, jobName: "agent1" });
  const switches = ["SSLv2", "SSLv3", "TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];
  expect(switches.flatMap((one) => valuesOf(policy, one)).join()).toBe("Off,Off,Off,Off,On,On");
  const rule = ["LocalPortRange", "JobName", "HandshakeRole", "Keyring"];
  expect(rule.flatMap((one) => valuesOf(policy, one)).join()).toBe(
    "5858,AGENT1,Server,LockstepRing",
  );
  const refs = [...policy.matchAll(/(\w+)Ref +(\w+)/g)];
  expect(refs).toHaveLength(6);
  for (const [, type, name] of refs) expect(policy).toContain(`\n${type} ${name}\n{\n`);
});

test("before V2R4 the policy has nothing of TLS 1.3", () => {
  const tls13 = /TLSv1\.3|TLS_AES|CHACHA|PSS/g;
  expect(new Set(guide().policy.match(tls13)).size).toBe(4);
  const { policy } = guide({ release: "V2R1" });
  expect(policy).not.toMatch(tls13);
  expect(valuesOf(policy, "V3CipherSuites")[0]).toBe("TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384");
});

test("a client CA goes on the ring, and the policy then demands a certificate", () => {
  const { job, policy, steps } = guide({ clientCaDataSet: "lockusr.client.ca" });
  expect(commandsOf(job).slice(7, 9)).toEqual([
    "RACDCERT CERTAUTH ADD('LOCKUSR.CLIENT.CA') TRUST WITHLABEL('Lockstep client CA')",
    "RACDCERT ID(LOCKUSR) CONNECT(CERTAUTH LABEL('Lockstep client CA') RING(LockstepRing))",
  ]);
  expect(valuesOf(policy, "HandshakeRole")).toEqual(["ServerWithClientAuth"]);
  expect(valuesOf(policy, "ClientAuthType")).toEqual(["Required"]);
  expect(steps[0]).toContain("LOCKUSR.CLIENT.CA");
});

test.each([
  [{ clientCaDataSet: "lockusr.lockstep.cacert" }, "clientCaDataSet"],
  [{ clientCaDataSet: "lockusr.client.ca", caLabel: "Lockstep client CA" }, "caLabel"],
])("%j clashes with a name that the job chooses itself", (more, field) => {
  const { error } = zosSetupInput.safeParse({ ...LEAST, ...more });
  expect(error?.issues.map(({ path }) => path)).toEqual([[field]]);
});
