import type { ContainerId } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
import type { Session } from "@/server/engine/session";

export interface Placement {
  role: Role;
  pools: { id: ContainerId; name: string | null }[];
  consistencyGroups: string[];
}

const distinct = (names: (string | null)[]) => [...new Set(names)].filter((name) => name !== null);

/** Where each role's volumes are, on arrays whose polls tell. A silent one's lists are empty. */
export function placementsOf(session: Session): Placement[] {
  const { type, members, arrays } = session.situation();
  return type.roles.map((role) => {
    const { reading } = arrays(members.systems(role)[0] ?? "");
    const volumes = members.volumes(role).flatMap((id) => reading?.volumes?.get(id) ?? []);
    const pools = new Map(volumes.map(({ groupId, groupName }) => [groupId, groupName]));
    return {
      role,
      pools: [...pools].map(([id, name]) => ({ id, name })),
      consistencyGroups: distinct(
        volumes.map(
          ({ id, volumeGroup }) => volumeGroup ?? reading?.mirrorEnds.get(id)?.group ?? null,
        ),
      ),
    };
  });
}
