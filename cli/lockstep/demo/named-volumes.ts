/** Copy sets for the samples on SVC and XIV, where a role's volumes share a pool or I/O group. */
import { deviceTypesOf, type Family, type VolumeId } from "@/server/domain/ids";
import { siteOf, type Role } from "@/server/domain/roles";
import type { ServiceContext } from "@/server/services/context";

export interface NamedVolumes {
  family: Family;
  /** The volumes that suit the sample, in the demo's own estate. Elsewhere any will do. */
  names: RegExp;
}

const [FEWEST, MOST] = [2, 8];

/** For types with one role at each site. Adds what it uses to `taken`; null if too little is free. */
export async function allotNamed(
  { db }: ServiceContext,
  { family, names }: NamedVolumes,
  roles: readonly Role[],
  sites: string[],
  taken: Set<VolumeId>,
) {
  const systems = await db.storageSystem.findMany({
    where: { deviceType: { in: deviceTypesOf(family) } },
    include: { volumes: { orderBy: { name: "asc" } } },
  });
  const bySite = sites.flatMap((site) => systems.find(({ location }) => location === site) ?? []);
  let size: number | undefined;
  const columns = roles.map((role) => {
    const free = (bySite[siteOf(role) - 1]?.volumes ?? []).filter(({ id }) => !taken.has(id));
    const suited = free.filter(({ name }) => names.test(name));
    const offered = suited.length >= FEWEST ? suited : free;
    size ??= offered[0]?.sizeBytes;
    const alike = offered.filter(({ sizeBytes }) => sizeBytes === size);
    return alike.filter(({ groupId }) => groupId === alike[0]?.groupId).map(({ id }) => id);
  });
  const length = Math.min(MOST, ...columns.map((column) => column.length));
  if (length < FEWEST) return null;
  for (const id of columns.flatMap((column) => column.slice(0, length))) taken.add(id);
  return Array.from({ length }, (_, row) =>
    Object.fromEntries(roles.map((role, column) => [role, columns[column]?.[row]])),
  );
}
