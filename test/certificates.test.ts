import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { connect } from "node:tls";
import forge from "node-forge";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { sample, sent } from "./support/certificate-files";
import { authority, issue, newKey } from "./support/pki";
import { refusalOf, startTestServer } from "./support/server";

const root = authority("Corporate Root");
const issuer = authority("Corporate Issuer", { by: root, days: [-1, 1000] });
const idsOf = ({ messages }) => messages.map(({ id }) => id);

let server, api;
beforeAll(async () => {
  server = await startTestServer();
  api = server.admin.certificates;
});
afterEach(() => vi.useRealTimers());
afterAll(() => server.stop());

const logged = async (text: string) =>
  (await server.admin.events.list.query({ limit: 500 })).rows.filter((row) =>
    row.text.includes(text),
  );

/** The common name that the HTTPS port shows to a new connection. */
async function shown(options = {}) {
  const { port } = server;
  const socket = connect({ host: "127.0.0.1", port, rejectUnauthorized: false, ...options });
  await once(socket, "secureConnect");
  const name = socket.getPeerCertificate().subject.CN;
  socket.destroy();
  return name;
}

describe("the trust store", () => {
  const trusted = async () => (await api.trusted.list.query()).map(({ name }) => name).sort();
  const trust = (file, more = {}) => api.trusted.import.mutate({ files: sent(file), ...more });
  afterEach(async () => {
    for (const { fingerprint } of await api.trusted.list.query()) {
      await api.trusted.remove.mutate({ certificate: fingerprint });
    }
  });

  test("shows a file first, and then takes its authorities and not its key", async () => {
    const input = { files: sent(sample("keytool.p12")), password: "changeit" };
    expect((await refusalOf(api.trusted.preview.mutate({ files: input.files }))).id).toBe(
      "IWNL5606E",
    );
    expect(await logged("protected by a password")).toEqual([]);
    const preview = await api.trusted.preview.mutate(input);
    expect(Object.fromEntries(preview.certificates.map((c) => [c.name, c.verdict]))).toEqual({
      "console.example": "not a CA",
      "Test EC Issuer": "new",
      "Test RSA Root": "new",
      "Test Weak Root": "new",
    });
    expect(await trusted()).toEqual([]);

    const heard = vi.fn();
    const stopListening = server.services.trust.onChange(heard);
    expect(idsOf(await api.trusted.import.mutate(input)).join(" ")).toBe(
      "IWNL5640I IWNL5640I IWNL5640I IWNL5642I IWNL5633W IWNL5634W IWNL5644I",
    );
    expect((await api.trusted.import.mutate(input)).added).toEqual([]);
    stopListening();
    expect(heard.mock.calls).toEqual([[server.services.trust.current]]);
    expect(server.services.trust.current.authorities).toHaveLength(3);
    expect(await logged('"Test RSA Root" is now trusted')).toMatchObject([{ user: "admin" }]);
  });

  test("takes only what is named, and removes by name or by the start of a fingerprint", async () => {
    await trust(root.cert + issuer.cert, { only: ["Corporate Issuer"] });
    expect(await trusted()).toEqual(["Corporate Issuer"]);
    const { added } = await trust(root.cert + issue("Corporate Root").cert);
    const remove = (certificate) => api.trusted.remove.mutate({ certificate });
    expect((await refusalOf(remove("Corporate Root"))).id).toBe("IWNL5648E");
    expect((await refusalOf(remove(added[0].slice(0, 5)))).id).toBe("IWNL5647E");
    await remove(added[0].slice(0, 11).toLowerCase());
    await remove("Corporate Root");
    expect(await trusted()).toEqual(["Corporate Issuer"]);
  });

  test("refuses what would be of no use, and a file over 1 MiB but not one just under", async () => {
    const refusals = [
      issue("leaf", { by: root }).cert,
      issue("old", { days: [-9, -1] }).cert,
      root.cert.padEnd(1024 * 1024 + 1),
    ].map(async (file) => (await refusalOf(trust(file))).id);
    expect(await Promise.all(refusals)).toEqual(["IWNL5645E", "IWNL5646E", "IWNL5600E"]);
    expect(await trusted()).toEqual([]);
    await trust(root.cert.padEnd(1024 * 1024));
    expect(await trusted()).toEqual(["Corporate Root"]);
  });

  test("warns 30 days ahead and at expiry, each once in the event log", async () => {
    await trust(issue("Short Life", { days: [-1, 31] }).cert);
    expect(await api.warnings.query()).toEqual([]);
    const start = Date.now();
    for (const days of [2, 3, 32, 33]) {
      vi.useFakeTimers({ toFake: ["Date"], now: start + days * 86_400_000 });
      await server.services.certificateWatch.check();
      vi.useRealTimers();
    }
    const told = await logged('The trusted certificate "Short Life"');
    expect(told.map(({ messageId }) => messageId).sort()).toEqual(["IWNL5630W", "IWNL5631W"]);

    await trust(issue("Shorter Life", { days: [-1, 29] }).cert);
    await server.restart();
    expect(await api.warnings.query()).toMatchObject([{ id: "IWNL5630W" }]);
    expect(await logged('The trusted certificate "Shorter Life"')).toHaveLength(1);
  });
});

describe("the console's certificate", () => {
  const use = "console";
  const install = (files, password?) =>
    api.own.install.mutate({ use, files: sent(...files), password });

  test("is requested, signed, installed and renewed without a restart", async () => {
    const builtIn = readFileSync(server.caFile, "utf8");
    const wanted = { use, commonName: "dr.example", hosts: ["192.0.2.7"], keySize: 2048 };
    const { pem } = await api.requests.create.mutate({
      ...wanted,
      organization: "Zürich 株式",
      country: "ch",
    });
    const request = forge.pki.certificationRequestFromPem(pem);
    expect(request.verify()).toBe(true);
    expect(forge.util.decodeUtf8(request.subject.getField("O").value)).toBe("Zürich 株式");
    expect(
      request.getAttribute({ name: "extensionRequest" }).extensions.at(-1).altNames,
    ).toMatchObject([{ value: "dr.example" }, { ip: "192.0.2.7" }]);
    expect((await refusalOf(api.requests.create.mutate(wanted))).id).toBe("IWNL5663E");
    expect((await refusalOf(install([issue("other", { by: root }).cert]))).text).toMatch(
      /^The key of the waiting request does not match the certificate "other"/,
    );

    const answer = (name) => issue(name, { by: issuer, request: pem }).cert;
    const installed = await install([root.cert + answer("dr.example"), issuer.cert]);
    expect(idsOf(installed)).toEqual(["IWNL5664I", "IWNL5665I"]);
    expect(await shown({ ca: root.cert, rejectUnauthorized: true })).toBe("dr.example");
    expect(await api.own.get.query({ use })).toMatchObject({
      request: null,
      isBuiltIn: false,
      chain: [{ name: "dr.example" }, { name: "Corporate Issuer" }, { name: "Corporate Root" }],
    });

    expect(idsOf(await install([answer("renewed")]))).toContain("IWNL5680W");
    await server.restart();
    expect(await shown()).toBe("renewed");

    await api.own.remove.mutate({ use });
    expect(await shown({ ca: builtIn, rejectUnauthorized: true })).toBe("Lockstep server");
    expect(readFileSync(server.caFile, "utf8")).toBe(builtIn);
  });

  test("stays in use when another is refused, each for its own reason", async () => {
    await install([sample("openssl.p12")], "changeit");
    const whole = ({ cert, key }, ...signers) => [cert + signers.map((s) => s.cert).join(""), key];
    const lapsed = {
      ...issuer,
      cert: authority("Lapsed", { key: issuer.key, days: [-9, -1] }).cert,
    };
    const good = issue("good", { by: root });
    const cases = {
      IWNL5603E: [[sample("openssl.p12").subarray(0, 900)], "changeit"],
      IWNL5607E: [[sample("openssl.p12")], "not-the-password"],
      IWNL5670E: [[good.cert]],
      IWNL5671E: [[good.cert, root.key]],
      IWNL5672E: [[...whole(good), ...whole(root)]],
      IWNL5673E: [whole(issue("new", { by: lapsed }), lapsed)],
      IWNL5674E: [whole(issue("early", { by: root, days: [2, 9] }))],
      IWNL5675E: [whole(good, authority("Corporate Root", { key: issuer.key }))],
      IWNL5676E: [whole(issue("short", { by: root, key: newKey(1024) }))],
      IWNL5677E: [whole(issue("client", { by: root, usage: "clientAuth" }))],
      IWNL5678E: [[sample("odd-curve.pem")]],
    };
    for (const [id, call] of Object.entries(cases)) {
      expect(await refusalOf(install(...call))).toMatchObject({ id });
      expect(await shown()).toBe("console.example");
    }
    expect(
      await logged("Install the console's certificate was refused. The chain has"),
    ).toHaveLength(1);
  });

  test("speaks TLS 1.2 and 1.3 only", async () => {
    await install([sample("openssl.p12")], "changeit");
    const only = (version) =>
      shown({ minVersion: version, maxVersion: version, ciphers: "DEFAULT:@SECLEVEL=0" });
    expect([await only("TLSv1.2"), await only("TLSv1.3")]).toEqual(
      Array(2).fill("console.example"),
    );
    await expect(only("TLSv1.1")).rejects.toThrow(/protocol version/);
  });

  test("gives way to the built-in one when it expires", async () => {
    const { cert, key } = issue("brief", { by: root, days: [-1, 40] });
    await install([cert, key]);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 41 * 86_400_000 });
    await server.services.certificateWatch.check();
    vi.useRealTimers();
    expect(await shown()).toBe("Lockstep server");
    expect(await logged("is showing its built-in certificate")).toHaveLength(1);
  });
});

test("keys and passwords reach no answer, log or database in the clear", async () => {
  const client = issue("lockstep", { by: root, usage: "clientAuth" });
  const input = { use: "client", files: sent(client.cert, client.key), password: "open-sesame" };
  const answers = [await api.own.install.mutate(input), await api.own.get.query({ use: "client" })];
  expect(server.services.trust.current.client).toEqual({
    chain: new X509Certificate(client.cert).toString(),
    key: client.key,
  });
  const { db } = server.services;
  const stored = [await db.ownCertificate.findMany(), await db.event.findMany()];
  const everything = JSON.stringify([answers, stored, server.output]);
  for (const secret of ["PRIVATE KEY", client.key.split("\n")[9], "open-sesame", "changeit"]) {
    expect(everything).not.toContain(secret);
  }
});

test("keys that were sealed under a lost secret.key are named, and the server still starts", async () => {
  const { cert, key } = issue("sealed", { by: root });
  for (const use of ["console", "client"])
    await api.own.install.mutate({ use, files: sent(cert, key) });
  rmSync(join(server.data, "secret.key"));
  await server.restart();
  expect(await shown()).toBe("Lockstep server");
  expect(server.services.trust.current.client).toBeNull();
  expect((await api.warnings.query()).map(({ id }) => id)).toEqual(["IWNL5635W", "IWNL5635W"]);
});
