import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { testHost } from "@/server/services/connection-tests/hosts";
import { SYSTEM_ACTOR } from "@/server/services/context";
import { sent } from "./support/certificate-files";
import { estateFor, KEPT_SYSTEMS, systemAt } from "./support/estate";
import { tcpServer, tlsServer } from "./support/loopback";
import { authority, issue, showing } from "./support/pki";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

let simulator, server;
beforeAll(async () => {
  simulator = await startSimulator(estateFor({ families: ["ds", "svc", "xiv"], sites: 1 }));
  server = await startTestServer({ simulator });
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

/** The report, with its steps in a line. */
function inBrief({ reports: [report] }) {
  const line = report.steps.map(({ name, result }) => `${name} ${result}`).join(", ");
  return { ...report, line, id: report.outcome.id };
}

describe("a host's address", () => {
  const root = authority("Sysplex CA");
  const host = issue("plex", { by: root });
  const tried = async ({ host, port }, serverName?) =>
    inBrief(await server.admin.connectionTests.address.mutate({ host, port, serverName }));
  const trust = (pem) => server.admin.certificates.trusted.import.mutate({ files: sent(pem) });

  test("fails at its certificate, offers the CA that it sent, and passes once that is trusted", async () => {
    const other = authority("Other CA");
    const own = issue("other", { by: other });
    expect(await tried(await tlsServer(own))).toMatchObject({
      id: "IWNL5506E",
      untrustedRoot: null,
    });
    const address = await tlsServer(showing(own, other));
    const report = await tried(address);
    expect(report).toMatchObject({
      line: "Name passed, TCP passed, TLS passed, Certificate failed, Client certificate skipped, Sign-in skipped",
      id: "IWNL5507E",
      certificates: [{ name: "other" }, { name: "Other CA" }],
    });
    await trust(report.untrustedRoot.pem);
    expect(await tried({ ...address, host: "localhost" })).toMatchObject({ id: "IWNL5530I" });
    expect(await tried(address, "elsewhere")).toMatchObject({
      id: "IWNL5505E",
      untrustedRoot: null,
    });
    expect((await server.admin.events.list.query({ limit: 1 })).rows).toMatchObject([
      { messageId: "IWNL5505E", user: "admin" },
    ]);
  });

  test("stops at the step that fails", async () => {
    const clear = await tcpServer((socket) => socket.write("220 ready for clear text\r\n"));
    expect((await tried(clear)).line).toMatch(/TCP passed, TLS failed, Certificate skipped/);
    expect((await tried(clear)).id).toBe("IWNL5518E");
    await clear.close();
    expect(await tried(clear)).toMatchObject({
      id: "IWNL5501E",
      line: expect.stringContaining("TCP failed, TLS skipped"),
    });
  });

  test("hears a demand for a client certificate, and meets it once one is installed", async () => {
    await trust(root.cert);
    const address = await tlsServer({ ...host, requestCert: true, ca: root.cert });
    expect((await tried(address)).id).toBe("IWNL5516E");
    const install = ({ cert, key }) =>
      server.admin.certificates.own.install.mutate({ use: "client", files: sent(cert, key) });
    await install(issue("stranger"));
    expect((await tried(address)).line).toContain("Client certificate failed");
    await install(issue("lockstep", { by: root }));
    expect((await tried(address)).id).toBe("IWNL5530I");
  });

  test("signs in only to a host that has proved itself", async () => {
    await trust(root.cert);
    const context = { ...server.services, actor: SYSTEM_ACTOR };
    const signIn = async (socket) => `It said ${await once(socket.end("hello"), "data")}.`;
    const last = async (options) =>
      (await testHost(context, await tlsServer(options), signIn)).reports[0].steps.at(-1);
    expect(await last(host)).toEqual({
      name: "Sign-in",
      result: "passed",
      detail: "It said hello.",
    });
    expect(await last(issue("impostor"))).toMatchObject({ name: "Sign-in", result: "skipped" });
  });
});

describe("a storage system", () => {
  const tried = async (id) => inBrief(await server.admin.connectionTests.system.mutate({ id }));

  test.each([
    [systemAt(1), "Certificate skipped"],
    [KEPT_SYSTEMS.svc[0].id, "Host key passed"],
    [KEPT_SYSTEMS.xiv[0].id, "Certificate passed"],
  ])("%s passes", async (id, identity) => {
    expect((await tried(id)).line).toBe(`Name passed, TCP passed, ${identity}, Sign-in passed`);
  });

  test("is sent no password if it shows another identity", async () => {
    const { db } = server.services;
    await db.connection.updateMany({
      where: { family: "xiv" },
      data: { fingerprint: "SHA256:old" },
    });
    expect(await tried(KEPT_SYSTEMS.xiv[0].id)).toMatchObject({
      id: "IWNL3515E",
      line: expect.stringContaining("Certificate failed, Sign-in skipped"),
      identity: { kind: "certificate" },
    });
  });

  test("names a password that no longer works", async () => {
    const { db, secrets } = server.services;
    const secret = secrets.seal(JSON.stringify([{ password: "stale" }]));
    await db.connection.updateMany({ where: { family: "ds" }, data: { secret } });
    expect(await tried(systemAt(1))).toMatchObject({
      id: "IWNL3502E",
      line: expect.stringContaining("Sign-in failed"),
    });
  });

  test("must have been added", async () => {
    expect((await refusalOf(tried(systemAt(2)))).code).toBe("NOT_FOUND");
  });
});
