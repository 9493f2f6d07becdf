import type { Setting } from "@/server/domain/copy-sets/rules";
import { lssPairKey } from "@/server/domain/storage";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { systemLocations } from "@/server/services/sessions/locations";

/** Gathers what the rules need to know about `session` and its surroundings. */
export async function settingOf(
  services: Services,
  session: Session,
  volumes: Setting["volumes"],
): Promise<Setting> {
  const { engine } = services;
  const others = (sessions: Session[]) =>
    sessions.filter(({ id }) => id !== session.id).map(({ name }) => name);
  const sharing = new Map<string, string[]>();
  return {
    type: session.type,
    siteLocations: session.config.locations,
    copySets: session.copySets,
    roleOf: (volume) => session.roleOf(volume),
    systems: await systemLocations(services),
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
