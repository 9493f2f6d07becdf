import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { tcpServer, tlsServer } from "@/test/support/loopback";
import { authority, issue, newKey, showing } from "@/test/support/pki";
import { ArrayError } from "./contract";
import { connectTls, diagnoseTls, type TlsTarget, type TlsTrust } from "./tls";

const root = authority("Root");
const intermediate = authority("Intermediate", { by: root });
const leaf = issue("host", { by: root });
const deepLeaf = issue("host", { by: intermediate });
const trusting = (...issued) => ({ authorities: issued.map(({ cert }) => cert), client: null });
const LAX = "DEFAULT:@SECLEVEL=0";

/** Connects, and waits for an answer as a driver does. */
async function exchange(target: TlsTarget, trust: TlsTrust, patienceMs = 30_000) {
  const socket = await connectTls(target, trust, patienceMs);
  try {
    socket.write("hello");
    return `${await once(socket, "data")} by ${socket.getProtocol()}`;
  } catch (error) {
    throw diagnoseTls(error, target);
  } finally {
    socket.destroy();
  }
}

async function failureOf(...call: Parameters<typeof exchange>) {
  const error = await exchange(...call).catch((error) => error);
  expect(error).toBeInstanceOf(ArrayError);
  expect(error.failure).toBe("unreachable");
  return `${error.id} ${error.message}`;
}

describe("connectTls", () => {
  it.each(["TLSv1.2", "TLSv1.3"] as const)("connects by %s", async (maxVersion) => {
    const server = await tlsServer({ ...showing(deepLeaf, intermediate), maxVersion });
    expect(await exchange(server, trusting(root))).toBe(`hello by ${maxVersion}`);
  });

  it("shows the client certificate", async () => {
    const server = await tlsServer({ ...leaf, requestCert: true, ca: root.cert });
    const client = { chain: deepLeaf.cert + intermediate.cert, key: deepLeaf.key };
    expect(await exchange(server, { ...trusting(root), client })).toMatch(/^hello/);
  });

  it("takes an expected name, and still checks the chain", async () => {
    const server = await tlsServer(issue("Sysplex One", { by: root, names: [] }));
    expect(await failureOf(server, trusting(root))).toMatch(
      /^IWNL5505E .* is for Sysplex One, not for 127\.0\.0\.1/,
    );
    const named = await tlsServer(issue("x", { by: root, names: ["plex.example", "192.0.2.7"] }));
    for (const serverName of ["plex.example", "192.0.2.7"]) {
      expect(await exchange({ ...named, serverName }, trusting(root))).toMatch(/^hello/);
      expect(await failureOf({ ...named, serverName }, trusting())).toMatch(/^IWNL5506E/);
    }
    expect(await failureOf({ ...named, serverName: "other.example" }, trusting(root))).toMatch(
      /is for plex\.example, 192\.0\.2\.7, not for other\.example/,
    );
  });

  it("expects a common name with a space in it, as RACF's often have", async () => {
    const server = await tlsServer(issue("Sysplex One", { by: root, names: [] }));
    const target = { ...server, serverName: "Sysplex One" };
    expect(await exchange(target, trusting(root))).toMatch(/^hello/);
  });

  const old = { minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: LAX };
  const demanding = { ...leaf, requestCert: true, ca: root.cert };
  it.each([
    ["an untrusted CA", leaf, [], "IWNL5506E"],
    ["an intermediate that is not sent", deepLeaf, [root], "IWNL5506E"],
    ["a CA made again under its name", leaf, [authority("Root")], "IWNL5506E"],
    ["only the leaf trusted", leaf, [leaf], "IWNL5506E"],
    ["a root that is sent but not trusted", showing(leaf, root), [], "IWNL5507E"],
    ["a self-signed server", issue("host"), [root], "IWNL5508E"],
    ["a trusted intermediate without its root", deepLeaf, [intermediate], "IWNL5509E"],
    ["an expired certificate", issue("host", { by: root, days: [-9, -1] }), [root], "IWNL5510E"],
    ["a future certificate", issue("host", { by: root, days: [1, 9] }), [root], "IWNL5511E"],
    [
      "a SHA-1 signature",
      { ...issue("host", { by: root, digest: "sha1" }), ciphers: LAX },
      [root],
      "IWNL5512E",
    ],
    [
      "a 512-bit key",
      { ...issue("host", { by: root, key: newKey(512) }), ciphers: LAX, maxVersion: "TLSv1.2" },
      [root],
      "IWNL5513E",
    ],
    ["TLS 1.1", { ...leaf, ...old }, [root], "IWNL5514E"],
    [
      "no shared cipher",
      { ...leaf, maxVersion: "TLSv1.2", ciphers: "CAMELLIA128-SHA" },
      [root],
      "IWNL5515E",
    ],
    ["a demand under TLS 1.2", { ...demanding, maxVersion: "TLSv1.2" }, [root], "IWNL5515E"],
    ["a demand under TLS 1.3", demanding, [root], "IWNL5516E"],
    [
      "a client's certificate",
      issue("host", { by: root, usage: "clientAuth" }),
      [root],
      "IWNL5520E",
    ],
  ])("names %s", async (_what, options, trusted, id) => {
    expect(await failureOf(await tlsServer(options), trusting(...trusted))).toMatch(id);
  });

  it("names a clear-text answer, a hang-up, silence and a closed port", async () => {
    const trust = trusting(root);
    const clear = await tcpServer((socket) => socket.write("220 ready for clear text\r\n"));
    expect(await failureOf(clear, trust)).toMatch(/^IWNL5518E .*PAGENT/);
    const rude = await tcpServer((socket) => socket.once("data", () => socket.destroy()));
    expect(await failureOf(rude, trust)).toMatch(/^IWNL5519E .*key ring/);
    const silent = await tcpServer();
    expect(await failureOf(silent, trust, 300)).toMatch(/^IWNL5504E/);
    await silent.close();
    expect(await failureOf(silent, trust)).toMatch(/^IWNL5501E 127\.0\.0\.1:\d+ refused/);
  });
});

it.each([
  ["ENOTFOUND", "IWNL5500E"],
  ["EAI_AGAIN", "IWNL5500E"],
  ["EHOSTUNREACH", "IWNL5502E"],
  ["ETIMEDOUT", "IWNL5503E"],
  ["ERR_SSL_TLSV1_ALERT_UNKNOWN_CA", "IWNL5517E"],
  ["ERR_SSL_SSLV3_ALERT_BAD_CERTIFICATE", "IWNL5517E"],
  ["ERR_SSL_SSLV3_ALERT_CERTIFICATE_EXPIRED", "IWNL5517E"],
  ["ESTRANGE", "IWNL5521E"],
])("diagnoses %s", (code, id) => {
  const error = Object.assign(new Error("it broke"), { code });
  expect(diagnoseTls(error, { host: "plex.example", port: 14000 }).id).toBe(id);
});
