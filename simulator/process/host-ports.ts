import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createSecureContext } from "node:tls";
import { loopbackCertificate, newAuthority } from "@/simulator/certificates";
import { agentPort } from "@/simulator/hosts/port";
import type { World } from "@/simulator/world";
import type { Saved } from "./saved-state";

/** A server for each host, not yet listening, and the file of the CA that signs for them all. */
export function hostServers(world: World, saved: Saved, folder: string) {
  const { authority, hosts } = (saved.certificates ??= certify(world));
  const caFile = join(folder, "hosts-ca.pem");
  writeFileSync(caFile, authority);
  const servers = world.hosts.all.map((host) => {
    const context = createSecureContext({ ...hosts[host.name], minVersion: "TLSv1.2" });
    return { name: host.name, server: agentPort(world, host, context) };
  });
  return { caFile, servers };
}

/** The CA's key is not kept, since a user is asked to trust it. */
function certify(world: World): NonNullable<Saved["certificates"]> {
  const authority = newAuthority();
  const hosts = world.hosts.all.map(({ name }) => {
    const { privateKey, certificate } = loopbackCertificate(name, authority);
    return [name, { key: privateKey, cert: certificate + authority.certificate }] as const;
  });
  return { authority: authority.certificate, hosts: Object.fromEntries(hosts) };
}
