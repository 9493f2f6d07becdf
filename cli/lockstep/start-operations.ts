import type { Traffic } from "@/server/drivers/traffic";
import { BackupKeeper } from "@/server/services/backups/keeper";
import type { Services } from "@/server/services/context";
import { Diagnostics } from "@/server/services/operations/diagnostics";
import { Metrics } from "@/server/services/operations/metrics";
import type { OnStop } from "./start-services";

type Needed = "db" | "secrets" | "engine" | "events" | "changes" | "log" | "data" | "duty";

export function startOperations(
  parts: Pick<Services, Needed> & { location: string; traffic: Traffic },
  onStop: OnStop,
) {
  const backups = new BackupKeeper(parts);
  backups.start();
  onStop(() => backups.stop());
  const diagnostics = new Diagnostics(parts);
  onStop(() => diagnostics.stop());
  return { backups, diagnostics, metrics: new Metrics({ ...parts, backups }) };
}
