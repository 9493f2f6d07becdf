import type { HostSettings } from "@/server/domain/hosts";
import { hostMessages } from "@/server/domain/messages/hosts";
import { addressText } from "@/server/domain/servers";
import { hostName } from "@/server/domain/swap/readiness";
import type { Services } from "@/server/services/context";
import type { Host } from "@/server/store/generated/client";
import type { Secrets } from "@/server/store/secrets";

export const sealHost = (secrets: Secrets, { password, ...columns }: HostSettings): Host => ({
  ...columns,
  secret: secrets.seal(password),
});

/** A password that was sealed under another key counts as none, so the host stays in its sessions. */
const unsealHost = (secrets: Secrets, { secret, ...columns }: Host): HostSettings => ({
  ...columns,
  password: secrets.unseal(secret) ?? "",
});

export const loadHosts = async ({ db, secrets }: Pick<Services, "db" | "secrets">) =>
  (await db.host.findMany()).map((row) => unsealHost(secrets, row));

export async function findHost({ db, secrets }: Services, id: string) {
  const row = await db.host.findUnique({ where: { id } });
  if (!row) throw hostMessages.notFound();
  return unsealHost(secrets, row);
}

type WithEngine = Pick<Services, "engine">;

export const watchOf = ({ engine }: WithEngine, id: string) => engine.hosts.among([id]).at(0);

export function nameOf(services: WithEngine, host: HostSettings) {
  const watch = watchOf(services, host.id);
  return watch ? hostName(watch) : addressText(host);
}

export const sessionsOn = ({ engine }: WithEngine, id: string) =>
  engine.sessions.all().filter(({ runtime }) => runtime.swap.hosts.includes(id));

export const sessionSwapping = (services: WithEngine, id: string) =>
  sessionsOn(services, id).find(({ busy }) => busy?.swap);
