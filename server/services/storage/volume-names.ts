/** From names to IDs and back, for the volumes that go by name. */
import { indexByName, type VolumeFacts } from "@/server/domain/copy-sets/setting";
import type { VolumeId } from "@/server/domain/ids";
import { goesByName, nameKey, parseVolume } from "@/server/domain/volume-references";
import type { VolumeNames } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { factsOfSystems, findVolumeFacts } from "@/server/store/volume-facts";
import { holds } from "./held-volumes";

/** Looks up what users gave. The answer says, for each of `texts`, which volume it is. */
export async function resolveVolumes({ db }: Services, texts: string[]) {
  const references = texts.flatMap((text) => parseVolume(text) ?? []);
  const volumes = await findVolumeFacts(db, references);
  const named = indexByName(volumes.values());
  return (text: string): VolumeFacts | undefined => {
    const reference = parseVolume(text) ?? "";
    return typeof reference === "string" ? volumes.get(reference) : named.get(nameKey(reference));
  };
}

/** Leaves out any that is gone from its array, or whose ID is now another volume's. */
export async function namesIn({ db }: Services, session: Session, ids: VolumeId[]) {
  const names: VolumeNames = {};
  for (const volume of (await findVolumeFacts(db, ids.filter(goesByName))).values()) {
    if (volume.name && holds(session, volume)) names[volume.id] = volume.name;
  }
  return names;
}

/** A test of whether one of the session's volumes has `search` in its ID or its name, in any case. */
export async function searchIn({ db }: Services, session: Session, search: string | undefined) {
  if (!search) return () => true;
  const wanted = search.toUpperCase();
  const volumes = await factsOfSystems(db, [...session.systems].filter(goesByName));
  const isNamedSo = (volume: VolumeFacts | undefined) =>
    volume?.name?.toUpperCase().includes(wanted) === true && holds(session, volume);
  return (id: VolumeId) => id.includes(wanted) || isNamedSo(volumes.get(id));
}
