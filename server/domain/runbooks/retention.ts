import { isNumberedName } from "@/server/domain/snapshots/names";
import type { Survey } from "@/server/domain/status/survey";

/**
 * The snapshot groups beyond the newest `keep`, oldest first. One that was given a name, or is
 * unlocked for a host, is somebody's: it is neither counted nor deleted.
 */
export const surplusGroups = ({ snapshots }: Pick<Survey, "snapshots">, keep: number) =>
  (snapshots?.groups ?? [])
    .filter(({ name, locked }) => locked && isNumberedName(name))
    .slice(0, -keep);
