/** How the SVC and XIV drivers sign in, and whom they refuse to talk to. */
import ssh2 from "ssh2";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { failureOf, startBench } from "./support/drivers";

const newKey = (options = {}) => ssh2.utils.generateKeyPairSync("ecdsa", { bits: 256, ...options });
const KEY = newKey({ passphrase: "open sesame", cipher: "aes256-ctr", rounds: 1 });
const PASSWORD = `<a href="x">&'é$(b)`;

const [SVC, XIV, OTHER_XIV] = ["SVC:CLUSTER:NORTH", "XIV:BOX:7800001", "XIV:BOX:7800002"];
const [OTHER_SVC, NEW_CODE] = [
  "STORWIZE-V3700:CLUSTER:SMALL",
  "STORWIZE-V7000-UNIFIED:CLUSTER:NEW",
];
const system = (rest, count = 2) => ({
  ...{ site: "North", password: PASSWORD, volumes: [{ prefix: "v", count, gib: 1 }] },
  ...rest,
});

let bench;
beforeAll(async () => {
  bench = await startBench({
    systems: [
      system({ type: "svc", name: "North", publicKey: KEY.public }, 1000),
      system({ type: "storwize-v3700", name: "Small", limits: { sessions: 1 } }),
      system({ type: "storwize-v7000-unified", name: "New", codeLevel: "8.7.2.0" }),
      system({ type: "xiv", serial: "7800001" }, 3000),
      system({ type: "xiv", serial: "7800002", version: "12.3.2" }),
    ],
  });
});
afterEach(() => bench.reset());
afterAll(() => bench.stop());

const commands = async () => (await bench.sim.status({ objects: false })).commandCounts;

describe.each([
  { id: SVC, other: OTHER_SVC, kind: "host key", description: /^ssh-|^ecdsa-/, volumes: 1000 },
  {
    id: XIV,
    other: OTHER_XIV,
    kind: "certificate",
    description: /CN=.*valid until/,
    volumes: 3000,
  },
])("a system with a $kind", ({ id, other, kind, description, volumes }) => {
  test("shows it to anyone, and gets no credentials once it has changed", async () => {
    const { family, host, port, fingerprint, failedLogins } = await bench.statusOf(id);
    const identify = () => bench.drivers.identify(family, { host, port });
    expect(await identify()).toEqual({
      kind,
      fingerprint,
      description: expect.stringMatching(description),
    });
    const array = await bench.open(id);
    await bench.sim.changeIdentity({ system: id });
    const shown = (await identify()).fingerprint;
    expect(shown).not.toBe(fingerprint);

    // The array would count a wrong password, or a command, if it were sent one.
    const before = await commands();
    const login = { password: "not-it" };
    for (const attempt of [
      () => array.look(),
      async () => (await bench.connect(id, { login, fingerprint })).discover(),
      async () => (await bench.connect(id, { login, fingerprint: undefined })).discover(),
    ]) {
      expect(await failureOf(attempt())).toMatchObject({
        failure: "unreachable",
        id: "IWNL3515E",
        message: expect.stringContaining(shown),
      });
    }
    expect(await commands()).toEqual(before);
    expect(await bench.statusOf(id)).toMatchObject({ failedLogins });
  });

  test("is refused if another answers in its place", async () => {
    const { system: expected } = await bench.open(id);
    const array = (await bench.connect(other)).array(expected);
    expect(await failureOf(array.read([], 30_000))).toMatchObject({ id: "IWNL3518E" });
  });

  test("is given up in a poll's patience while it is silent, with one sign-in at a time", async () => {
    const array = await bench.open(id);
    await array.look();
    await bench.sim.mute({ system: id });
    for (const failure of ["unknown", "unreachable", "unreachable", "unreachable"]) {
      expect(await failureOf(array.read([], 100))).toMatchObject({ failure, id: "IWNL3503E" });
    }
    await expect.poll(async () => (await bench.statusOf(id)).connections).toBeLessThan(2);
  });

  test("gives a long listing whole", async () => {
    expect((await (await bench.open(id)).look()).volumes.size).toBe(volumes);
  });

  test("is not found at a port that speaks another protocol", async () => {
    const { family } = await bench.statusOf(id);
    const { host, port } = await bench.statusOf(id === SVC ? XIV : SVC);
    const error = await failureOf(bench.drivers.identify(family, { host, port }));
    expect(error).toMatchObject({ failure: "unreachable", id: "IWNL3517E" });
  });
});

test.each(["a; rmvdisk 0", "$(lssystem)", '"', "a\nb", "-force", "a,b", "x'/><y", ""])(
  "the name %j makes nothing",
  async (name) => {
    const [svc, xiv] = [await bench.open(OTHER_SVC), await bench.open(OTHER_XIV)];
    const [volume] = await xiv.listVolumes();
    const before = await commands();
    expect(await failureOf(svc.flashGroups.create(name, [], {}))).toMatchObject({
      failure: "refused",
      id: "IWNL3520E",
    });
    expect((await commands()).mkfcconsistgrp).toBe(before.mkfcconsistgrp);

    // A leading dash means nothing to XCLI.
    await xiv.snapshots
      .gather(name, [volume])
      .catch((error) => expect(error.failure).toBe("refused"));
    expect([...(await xiv.look()).volumeGroups]).toEqual(name === "-force" ? [name] : []);
  },
);

describe("SSH", () => {
  const discover = async (login) => (await bench.connect(SVC, { login })).discover();

  test("signs in with a private key and its passphrase", async () => {
    expect(await discover({ privateKey: KEY.private, password: "open sesame" })).toMatchObject([
      { id: SVC },
    ]);
  });

  test("does not fall back from a refused key to the password", async () => {
    const error = await failureOf(discover({ privateKey: newKey().private }));
    expect(error).toMatchObject({ id: "IWNL3502E", message: expect.stringContaining("the key") });
  });

  test.each([
    ["a wrong passphrase", KEY.private],
    ["a public key", KEY.public],
    ["text", "hello"],
  ])("explains %s", async (_, privateKey) => {
    expect(await failureOf(discover({ privateKey }))).toMatchObject({ id: "IWNL3519E" });
  });

  test("explains a system that has no room for a session", async () => {
    await expect.poll(async () => (await bench.statusOf(OTHER_SVC)).connections).toBe(0);
    await bench.open(OTHER_SVC);
    const error = await failureOf((await bench.connect(OTHER_SVC)).discover());
    expect(error).toMatchObject({ failure: "unreachable", id: "IWNL3521E" });
  });
});

test("code without Metro and Global Mirror is told apart, and still polled", async () => {
  const [usual, newer] = [await bench.open(SVC), await bench.open(NEW_CODE)];
  expect(usual.system.traits).toMatchObject({ codeLevel: "8.4.2.0", mirrors: true });
  expect(newer.system.traits).toMatchObject({ codeLevel: "8.7.2.0", mirrors: false });
  expect(newer).not.toHaveProperty("mirrorGroups");
  expect((await newer.look()).volumes.size).toBe(2);
});

test("an XIV names its management addresses, and a poll moves on from one that hangs", async () => {
  const array = await bench.open(OTHER_XIV, { addresses: 3 });
  expect(array.system.traits).toMatchObject({
    codeLevel: "12.3.2",
    limits: { volumesPerGroup: 512 },
  });
  expect(array.system.traits.hosts).toHaveLength(3);
  await array.look();
  await bench.sim.mute({ system: OTHER_XIV, hmc: 1 });
  await expect.poll(() => array.read([], 500).then(({ volumes }) => volumes.size)).toBe(2);
  expect(array.connection.endpoints()[0]).toBe("disconnected");
  expect(array.connection.endpoints()).toContain("connected");
});

test("an XIV password that stops working between requests is sent once more at most", async () => {
  const array = await bench.open(OTHER_XIV, { addresses: 3 });
  await array.look();
  const { failedLogins } = await bench.statusOf(OTHER_XIV);
  await bench.sim.changePassword({ system: OTHER_XIV });
  for (const attempt of [array.look, array.listVolumes, array.look]) {
    expect(await failureOf(attempt())).toMatchObject({ failure: "unreachable", id: "IWNL3502E" });
  }
  expect((await bench.statusOf(OTHER_XIV)).failedLogins).toBe(failedLogins + 1);
});
