import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { trustCertificates } from "@/server/services/certificates/trust-store";
import type { ServiceContext } from "@/server/services/context";
import { addHost, updateHost } from "@/server/services/hosts/change";
import { loadHosts } from "@/server/services/hosts/stored-hosts";
import type { SimulatorStatus } from "@/simulator/control/client";

/** Trusts the simulator's CA and adds its hosts as an administrator would. */
export async function registerHosts(context: ServiceContext, { hosts }: SimulatorStatus) {
  const known = await loadHosts(context);
  for (const { name, host, port, username, password, caFile } of hosts) {
    // The expected name is what tells a host that has a new port.
    const settings = { host, port, username, password, serverName: name };
    const saved = known.find((one) => one.serverName === name || one.port === port);
    if (saved?.port === port && saved.password === password) continue;
    const ca = await readFile(caFile);
    const { fingerprint256 } = new X509Certificate(ca);
    if (!context.trust.certificates.some(({ fingerprint }) => fingerprint === fingerprint256)) {
      await trustCertificates(context, { files: [ca] });
    }
    await (saved ? updateHost(context, { id: saved.id, ...settings }) : addHost(context, settings));
  }
}
