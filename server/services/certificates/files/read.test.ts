import { createPrivateKey, X509Certificate } from "node:crypto";
import fc from "fast-check";
import forge from "node-forge";
import { describe, expect, test } from "vitest";
import { armoured } from "@/server/domain/certificates/armour";
import { viewOf } from "@/server/domain/certificates/facts";
import { Refusal } from "@/server/domain/messages/message";
import { sample, toEbcdic } from "@/test/support/certificate-files";
import { issue } from "@/test/support/pki";
import { readCertificateFiles } from "./read";

const CHAIN = ["console.example", "Test EC Issuer", "Test RSA Root"];
const PEM = sample("chain.pem").toString();
const DER = new X509Certificate(PEM).raw;
const SEEDED = { seed: 5061, numRuns: 120 };

const read = (file: Buffer | string, password?: string) =>
  readCertificateFiles([Buffer.from(file)], password);
const namesIn = async (...file: Parameters<typeof read>) =>
  (await read(...file)).certificates.map(({ name }) => name);

/** The ID of its refusal, if it or its keys are refused. Any other error fails the test. */
const refusalOf = (...file: Parameters<typeof read>) =>
  read(...file)
    .then(({ keys }) => keys())
    .then(
      () => undefined,
      (error) => (error instanceof Refusal ? error.id : Promise.reject(error)),
    );

function forgePkcs12({ cert, key }, password, options) {
  const { pki, pkcs12, asn1 } = forge;
  const [own, certificate] = [pki.privateKeyFromPem(key), pki.certificateFromPem(cert)];
  const file = pkcs12.toPkcs12Asn1(own, certificate, password, options);
  return Buffer.from(asn1.toDer(file).getBytes(), "latin1");
}

describe("what OpenSSL and keytool make", () => {
  test.each([
    ["chain.pem", undefined, CHAIN, 0],
    ["openssl.p7b", undefined, CHAIN, 0],
    ["openssl.p12", "changeit", CHAIN, 1],
    ["openssl-legacy.p12", "changeit", CHAIN, 1],
    ["openssl-umlaut.p12", "pässwörd", CHAIN, 1],
    ["openssl-open.p12", undefined, CHAIN, 1],
    ["keytool.p12", "changeit", [...CHAIN, "Test Weak Root"], 1],
    ["keytool.jks", "changeit", [...CHAIN, "Test Weak Root"], 0],
    ["keytool.jks", undefined, [...CHAIN, "Test Weak Root"], 0],
  ])("%s with the password %s", async (name, password, names, keyCount) => {
    expect((await namesIn(sample(name), password)).sort()).toEqual(names.toSorted());
    const keys = await (await read(sample(name), password)).keys();
    const fits = keys.map((key) => new X509Certificate(PEM).checkPrivateKey(key));
    expect(fits).toEqual(Array(keyCount).fill(true));
  });

  test("is described, with what is weak in it", async () => {
    const [leaf, , root] = (await read(PEM)).certificates;
    expect(leaf).toMatchObject({
      fingerprint: new X509Certificate(PEM).fingerprint256,
      issuer: "CN=Test EC Issuer",
      hosts: ["console.example", "192.0.2.7"],
      key: { type: "EC", bits: 256 },
      digest: "SHA-256",
      isAuthority: false,
      isSelfSigned: false,
    });
    expect(root).toMatchObject({
      subject: "CN=Test RSA Root, O=Zürich\\, Test, C=CH",
      key: { type: "RSA", bits: 2048 },
      isAuthority: true,
      isSelfSigned: true,
    });
    expect(viewOf(root, Date.now()).warnings).toEqual([]);
    const [weak] = (await read(sample("weak.pem"))).certificates;
    expect(viewOf(weak, Date.now()).warnings).toMatchObject([
      { id: "IWNL5633W", text: expect.stringContaining("EC 192") },
      { id: "IWNL5634W", text: expect.stringContaining("SHA-1") },
    ]);
  });
});

test("blocks of other kinds are passed over, as in a signed mail", async () => {
  const signature =
    "-----BEGIN PGP SIGNATURE-----\nVersion: 2\n\niQE=\n-----END PGP SIGNATURE-----";
  expect(await namesIn(`-----BEGIN PGP SIGNED MESSAGE-----\n${PEM}${signature}`)).toEqual(CHAIN);
});

describe("RACF's exports", () => {
  const EXPORTS = [
    ["CERT", DER, CHAIN.slice(0, 1)],
    ["PKCS7", sample("openssl.p7b"), CHAIN],
    ["PKCS12", sample("openssl-legacy.p12"), CHAIN],
  ];

  test.each(EXPORTS)(
    "%s, in each form and with what can be mended",
    async (_format, der, names) => {
      const base64 = armoured("CERTIFICATE", der);
      const forms = [
        der,
        Buffer.concat([der, Buffer.alloc(77, 0x40)]),
        Buffer.concat([der, Buffer.alloc(77)]),
        base64,
        armoured("CERTIFICATE", Buffer.concat([der, Buffer.alloc(5)])),
        der.toString("base64"),
        toEbcdic(base64, 84, []),
      ];
      for (const form of forms) expect(await namesIn(form, "changeit")).toEqual(names);
      expect((await read(forms.at(-1), "changeit")).notes).toMatchObject([{ id: "IWNL5620I" }]);
    },
  );

  test.each([
    ["from EBCDIC", Buffer.from([0x90, 0x62, ...DER.subarray(2)])],
    ["to EBCDIC", Buffer.from([0xf0, 0x22, ...DER.subarray(2)])],
    ["as UTF-8", DER.toString("utf8")],
    ["as Latin-1", DER.toString("latin1")],
    ["with CRLF", Buffer.from(DER.toString("latin1").replaceAll("\n", "\r\n"), "latin1")],
    ["a JKS as UTF-8", sample("keytool.jks").toString("utf8")],
  ])("binary that was taken for text (%s) is named as that", async (_how, file) => {
    expect(await refusalOf(file)).toBe("IWNL5605E");
  });
});

describe("bad input", () => {
  const { key } = issue("any");
  const request = forge.pki.createCertificationRequest();
  request.publicKey = forge.pki.certificateFromPem(issue("any").cert).publicKey;
  request.sign(forge.pki.privateKeyFromPem(key));
  // Two bytes of the salt make room for a count of eight million.
  const quick = forgePkcs12(issue("slow"), "x", {
    count: 1,
    saltSize: 10,
    algorithm: "3des",
    useMac: false,
  });
  const slow = Buffer.from(
    quick.toString("hex").replace(/300f040a(.{16}).{4}020101/, "300f0408$102037f0000"),
    "hex",
  );

  test.each([
    ["nothing", "", undefined, "IWNL2100E"],
    ["over 1 MiB", PEM.padEnd(1024 * 1024 + 1), undefined, "IWNL5600E"],
    ["words", "Dear all, the certificate follows.", undefined, "IWNL5601E"],
    ["a ZIP archive", "PK\x03\x04 and so on", undefined, "IWNL5602E"],
    ["half a PEM", PEM.slice(0, 1000), undefined, "IWNL5603E"],
    ["a lost line", PEM.split("\n").toSpliced(3, 1).join("\n"), undefined, "IWNL5604E"],
    ["a stray word", PEM.replace("\n", "\n[snip]\n"), undefined, "IWNL5604E"],
    ["no password", sample("openssl.p12"), undefined, "IWNL5606E"],
    ["a wrong password", sample("openssl.p12"), "wrong", "IWNL5607E"],
    ["a wrong JKS password", sample("keytool.jks"), "wrong", "IWNL5607E"],
    ["too many", PEM.repeat(101), undefined, "IWNL5609E"],
    ["endless rounds", slow, "x", "IWNL5610E"],
    ["a request", forge.pki.certificationRequestToPem(request), undefined, "IWNL5611E"],
    ["a key", key, undefined, "IWNL5612E"],
  ])("%s has its own message", async (_what, file, password, id) => {
    expect(await refusalOf(file, password)).toBe(id);
  });

  const BINARIES = [DER, ...["openssl.p7b", "openssl-legacy.p12", "keytool.jks"].map(sample)];

  test("a file that is cut anywhere is refused as cut short", () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(...BINARIES), fc.nat(), async (file, at) => {
        const cut = file.subarray(0, 4 + (at % (file.length - 4)));
        expect(await refusalOf(cut, "changeit")).toBe("IWNL5603E");
      }),
      SEEDED,
    ));

  test("a file with any byte changed is read or refused, and never crashes the reader", () => {
    const unsigned = forgePkcs12(issue("open"), null, { useMac: false });
    const files = fc.constantFrom(DER, sample("openssl.p7b"), sample("keytool.jks"), unsigned);
    return fc.assert(
      fc.asyncProperty(files, fc.nat(), fc.nat(255), async (file, at, byte) => {
        const changed = Buffer.from(file).fill(byte, at % file.length, (at % file.length) + 1);
        expect((await refusalOf(changed)) ?? "IWNL56").toMatch(/^IWNL56/);
      }),
      { ...SEEDED, numRuns: 400 },
    );
  });
});

describe("keys", () => {
  const issued = issue("keyed");
  const key = createPrivateKey(issued.key);

  test("a PKCS#12 opens with its own password, and with no other", () => {
    const password = fc.string({ minLength: 1, maxLength: 80 });
    const algorithm = fc.constantFrom("3des", "aes128", "aes256");
    return fc.assert(
      fc.asyncProperty(password, algorithm, fc.boolean(), async (typed, algorithm, useMac) => {
        const file = forgePkcs12(issued, typed, { algorithm, useMac, count: 3 });
        expect((await (await read(file, typed)).keys())[0].equals(key)).toBe(true);
        expect(await refusalOf(file, `${typed}x`)).toBe("IWNL5607E");
      }),
      { ...SEEDED, numRuns: 25 },
    );
  });

  test.each(["pkcs1", "pkcs8"])("a %s key is read, with a password or without", async (type) => {
    const lock = { cipher: "aes-128-cbc", passphrase: "sesame" };
    const [open, locked] = [{}, lock].map(
      (how) => issued.cert + key.export({ type, format: "pem", ...how }),
    );
    for (const file of [open, locked]) {
      expect((await (await read(file, "sesame")).keys())[0].equals(key)).toBe(true);
    }
    expect(await namesIn(locked)).toEqual(["keyed"]);
    expect(await refusalOf(locked)).toBe("IWNL5606E");
    expect(await refusalOf(locked, "wrong")).toBe("IWNL5607E");
  });
});
