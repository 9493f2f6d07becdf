import { DeferredEvents } from "@/server/services/servers/deferred-events";
import type { PairParts } from "@/server/services/servers/pair";
import { Tenure } from "@/server/services/servers/tenure";
import { dataFiles } from "@/server/store/data-folder";
import { openDatabase, type Database } from "@/server/store/database";
import { Lease } from "@/server/store/lease";
import { isPostgresUrl } from "@/server/store/location";
import { openServerKey } from "@/server/store/server-key";
import type { OnStop } from "./start-services";

/** Opens a migrated database. On PostgreSQL a server can write to it only under the lease. */
export async function openStore(
  location: string,
  { data, leaseMs }: { data: string; leaseMs: number },
  onStop: OnStop,
): Promise<{ db: Database; pairParts?: PairParts }> {
  if (!isPostgresUrl(location)) return { db: openDatabase(location) };
  const files = dataFiles(data);
  const key = await openServerKey(files.serverKey);
  const lease = new Lease(location, key.fingerprint, leaseMs);
  onStop(() => lease.close());
  const tenure = new Tenure(lease);
  // A standby need not then wait for it to lapse.
  onStop(() => tenure.term && lease.release());
  const deferred = new DeferredEvents(files.deferredEvents);
  const pairParts = { key, lease, tenure, deferred, state: await lease.read() };
  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, whatever its types say.
  return { db: openDatabase(location, { onConnect: lease.fence }), pairParts };
}
