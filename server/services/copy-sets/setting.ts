import type { Setting, Shape } from "@/server/domain/copy-sets/setting";
import { familyOf, systemOf, type Family } from "@/server/domain/ids";
import { remembered } from "@/server/domain/remembered";
import { siteOf, volumeIn } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";
import { DEFAULT_OPTIONS, type OptionName } from "@/server/domain/session-types/options";
import { lssPairKey } from "@/server/domain/storage";
import { volumeNeedOf } from "@/server/domain/swap/volumes";
import { goesByName } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { holds, sessionsHolding } from "@/server/services/storage/held-volumes";
import { traitsOf } from "@/server/services/storage/stored-connections";
import { findVolumeFacts } from "@/server/store/volume-facts";

/** Gathers what the rules need to know about `session` and its surroundings. */
export async function settingOf(
  services: Services,
  session: Session,
  volumes: Setting["volumes"],
): Promise<Setting> {
  const { db, engine } = services;
  const others = (sessions: Session[]) =>
    sessions.filter(({ id }) => id !== session.id).map(({ name }) => name);
  const sharing = new Map<string, string[]>();
  const lacked = new Map<Family, string[]>();
  const systems = await db.storageSystem.findMany();
  return {
    type: session.type,
    volumeNeed: volumeNeedOf(session.type, session.options),
    siteLocations: session.config.locations,
    copySets: session.copySets,
    shape: await shapeOf(services, session),
    roleOf: (volume) => session.roleOf(volume),
    holds: (volume) => holds(session, volume),
    optionsLackedBy: (family) => remembered(lacked, family, () => optionsLacked(session, family)),
    systems: new Map(
      systems.map((row) => [row.id, { location: row.location, traits: traitsOf(row) }]),
    ),
    volumes,
    otherSessionsWithVolume: (volume) => others(sessionsHolding(engine, volume)),
    otherSessionsWithLssPair: (pair) =>
      remembered(sharing, lssPairKey(pair), () => others(engine.sessions.usingLssPair(pair))),
  };
}

async function shapeOf({ db }: Services, session: Session): Promise<Shape> {
  const [first] = session.copySets.values();
  const family = first && familyOf(first.volumes.H1);
  const shape: Shape = { family, homes: {}, copySets: session.copySets.size };
  if (!first || !goesByName(first.volumes.H1)) return shape;
  for (const role of session.type.roles) {
    // A lost volume still tells its system, and any that is left tells the pool.
    const left = (await findVolumeFacts(db, session.members.volumes(role))).values();
    shape.homes[siteOf(role)] ??= [...left].find((volume) => holds(session, volume)) ?? {
      systemId: systemOf(volumeIn(first, role)),
    };
  }
  return shape;
}

/** An option at its default asks for nothing. */
function optionsLacked({ type, options }: Session, family: Family): OptionName[] {
  const offered = sessionType(type.code, family).options;
  return type.options.filter(
    (name) => options[name] !== DEFAULT_OPTIONS[name] && !offered.includes(name),
  );
}
