import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "ldapts";
import { authority, issue } from "@/test/support/pki";
import { requireProgram } from "@/test/support/programs";

export const SUFFIX = "dc=example,dc=test";
const ROOT = { dn: `cn=root,${SUFFIX}`, password: "root-secret" };
const SLAPD = requireProgram("slapd");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Like Active Directory, it takes a DN with no password for an anonymous bind. */
const configuration = (folder: string) => `
${["core", "cosine", "inetorgperson"].map((name) => `include /etc/ldap/schema/${name}.schema`).join("\n")}
modulepath /usr/lib/ldap
moduleload back_mdb
TLSCertificateFile ${folder}/cert.pem
TLSCertificateKeyFile ${folder}/key.pem
allow bind_anon_dn
security tls=1
database mdb
suffix "${SUFFIX}"
rootdn "${ROOT.dn}"
rootpw ${ROOT.password}
directory ${folder}
access to attrs=userPassword by anonymous auth
access to * by dn.exact="cn=search,${SUFFIX}" read by anonymous auth
`;

/** OpenLDAP on loopback, in a temporary folder. It does nothing without TLS. */
export async function startSlapd(ldif: string) {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-slapd-"));
  const ca = authority("Directory CA");
  const { cert, key } = issue("directory", { by: ca, names: ["127.0.0.1"] });
  const files = { "cert.pem": cert, "key.pem": key, "slapd.conf": configuration(folder) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const config = ["-f", join(folder, "slapd.conf")];
  execFileSync(SLAPD, ["-T", "add", ...config], { input: ldif, stdio: "pipe" });

  const ldaps = `ldaps://127.0.0.1:${await freePort()}`;
  const startTls = `ldap://127.0.0.1:${await freePort()}`;
  const child = spawn(SLAPD, [...config, "-h", `${ldaps} ${startTls}`, "-d", "none"]);
  const closed = once(child, "close");
  let output = "";
  await new Promise<void>((resolve, reject) => {
    child.stderr.on("data", (text) => (output += text).includes("slapd starting") && resolve());
    closed.then(() => reject(new Error(`slapd did not start:\n${output}`)), reject);
  });

  return {
    ldaps,
    startTls,
    ca: ca.cert,
    signal: (name: NodeJS.Signals) => child.kill(name),
    async asRoot(work: (client: Client) => Promise<unknown>) {
      const client = new Client({ url: ldaps, tlsOptions: { ca: ca.cert } });
      await client.bind(ROOT.dn, ROOT.password);
      await work(client).finally(() => client.unbind());
    },
    async stop() {
      child.kill("SIGKILL");
      await closed;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
