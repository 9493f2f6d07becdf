import type { TlsTrust } from "@/server/drivers/tls";
import { pause, Queue } from "@/server/drivers/waiting";
import type { Services } from "@/server/services/context";
import { loadHosts, sessionSwapping, watchOf } from "./stored-hosts";

type Parts = Pick<Services, "db" | "secrets" | "engine" | "trust" | "log">;

const SWAP_WAIT_MS = 250;

/** A connection that is open was made on the old terms, which may no longer hold. */
const withdraws = (before: TlsTrust, now: TlsTrust) =>
  before.client?.chain !== now.client?.chain ||
  before.authorities.some((pem) => !now.authorities.includes(pem));

/** Connects to hosts again when the trust store changes. Returns what ends that. */
export function followTrust(parts: Parts): () => void {
  const { engine, trust, log } = parts;
  const rounds = new Queue();
  let before = trust.current;
  return trust.onChange((now) => {
    const isWithdrawn = withdraws(before, now);
    before = now;
    for (const host of engine.hosts.all()) if (!host.reading) void host.refresh();
    if (!isWithdrawn) return;
    rounds
      .run(() => reconnect(parts))
      .catch((error: unknown) => log.error({ err: error }, "Hosts could not be reconnected."));
  });
}

async function reconnect(parts: Parts) {
  const { engine } = parts;
  const isSwapping = () => engine.hosts.all().some(({ id }) => sessionSwapping(parts, id));
  // A swap would be backed out if it lost its connection.
  while (!engine.stopping.aborted) {
    const hosts = await loadHosts(parts);
    if (!isSwapping()) {
      for (const host of hosts)
        if (watchOf(parts, host.id)?.reading) void engine.hosts.attach(host);
      return;
    }
    await pause(SWAP_WAIT_MS, engine.stopping);
  }
}
