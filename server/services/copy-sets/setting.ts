import { setImmediate as nextTurn } from "node:timers/promises";
import type { Setting, VolumeFacts } from "@/server/domain/copy-sets/rules";
import type { VolumeId } from "@/server/domain/ids";
import { lssPairKey } from "@/server/domain/storage";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { findVolumeFacts } from "@/server/store/volume-facts";

/** The database blocks the event loop for as long as a query takes. */
const VOLUMES_PER_QUERY = 4_096;

export async function lookUpVolumes({ db }: Services, ids: VolumeId[]) {
  const volumes = new Map<VolumeId, VolumeFacts>();
  for (let at = 0; at < ids.length; at += VOLUMES_PER_QUERY) {
    const found = await findVolumeFacts(db, ids.slice(at, at + VOLUMES_PER_QUERY));
    for (const volume of found) volumes.set(volume.id, volume);
    await nextTurn();
  }
  return volumes;
}

/** Gathers what the rules need to know about `session` and its surroundings. */
export async function settingOf(
  { db, engine }: Services,
  session: Session,
  volumes: Setting["volumes"],
): Promise<Setting> {
  const systems = await db.storageSystem.findMany({ select: { id: true, location: true } });
  const others = (sessions: Session[]) =>
    sessions.filter(({ id }) => id !== session.id).map(({ name }) => name);
  const sharing = new Map<string, string[]>();
  return {
    type: session.type,
    siteLocations: session.config.locations,
    copySets: session.copySets,
    roleOf: (volume) => session.roleOf(volume),
    systems: new Map(systems.map(({ id, location }) => [id, location])),
    volumes,
    otherSessionsWithVolume: (volume) => others(engine.sessions.usingVolume(volume)),
    otherSessionsWithLssPair(pair) {
      const key = lssPairKey(pair);
      const names = sharing.get(key) ?? others(engine.sessions.usingLssPair(pair));
      sharing.set(key, names);
      return names;
    },
  };
}
