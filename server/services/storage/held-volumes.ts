/** Which volumes are a session's own, on arrays that give a deleted volume's ID to a new one. */
import type { VolumeId } from "@/server/domain/ids";
import { remembered } from "@/server/domain/remembered";
import { volumeIn, type Role } from "@/server/domain/roles";
import type { Engine } from "@/server/engine/engine";
import type { Session } from "@/server/engine/session";

interface Volume {
  id: VolumeId;
  uid?: string | null;
}

/** By a session's members, which are replaced whenever its copy sets change. */
const UIDS = new WeakMap<Session["members"], Map<VolumeId, string>>();

const uidsOf = ({ members, copySets }: Session) =>
  remembered(UIDS, members, () => {
    const uids = new Map<VolumeId, string>();
    for (const set of copySets.values()) {
      for (const [role, uid] of Object.entries(set.uids ?? {})) {
        uids.set(volumeIn(set, role as Role), uid);
      }
    }
    return uids;
  });

export const holds = (session: Session, { id, uid }: Volume) =>
  session.roleOf(id) !== undefined && (!uid || (uidsOf(session).get(id) ?? uid) === uid);

export const sessionsHolding = ({ sessions }: Engine, volume: Volume) =>
  sessions.usingVolume(volume.id).filter((session) => holds(session, volume));
