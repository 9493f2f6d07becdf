/** An estate with room for every session type, and copy sets that fit it. */
import { volumeId } from "@/server/domain/ids";
import { siteOf, type Role } from "@/server/domain/roles";
import { familyOfType, sessionType } from "@/server/domain/session-types/catalog";

export const SITES = ["North", "South", "Far"];
/** Two DS arrays at each site. */
const SERIALS = [
  ["AAA11", "AAA12"],
  ["0BB21", "0BB22"],
  ["DDD41", "DDD42"],
];
const ROLE_KINDS = ["H", "I", "J", "T"];
const LSSS_PER_ROLE = 2;
const VOLUMES_PER_LSS = 4;

const hex = (number: number) => number.toString(16).toUpperCase().padStart(2, "0");

export const systemAt = (site: number, array = 0) => `DS8000:BOX:2107.${SERIALS[site - 1][array]}`;

/** The other families have one system at each of two sites. `first` is its first volume's ID. */
export const KEPT_SYSTEMS = {
  svc: [
    { id: "SVC:CLUSTER:NORTH", first: 0, entry: { type: "svc", name: "NORTH" } },
    {
      id: "STORWIZE-V7000:CLUSTER:SOUTH",
      first: 0,
      entry: { type: "storwize-v7000", name: "SOUTH" },
    },
  ],
  xiv: [
    { id: "XIV:BOX:7800001", first: 100_001, entry: { type: "xiv", serial: "7800001" } },
    { id: "XIV:BOX:7800002", first: 100_001, entry: { type: "xiv", serial: "7800002" } },
  ],
};

/** `slots` is how many sessions fit without sharing an LSS. With a z/OS `host`, volumes are CKD. */
export function estateFor({
  families = ["ds"],
  sites = 3,
  arrays = 1,
  slots = 1,
  host = undefined,
  ...settings
} = {}) {
  const lsss = slots * ROLE_KINDS.length * LSSS_PER_ROLE;
  const volumes = Array.from({ length: lsss }, (_, index) => {
    const lss = hex(0x10 + index);
    return {
      ids: `${lss}00-${lss}${hex(VOLUMES_PER_LSS - 1)}`,
      format: host === "zos" ? "CKD" : "FB",
      gib: 1,
    };
  });
  const named = [{ prefix: "v", count: lsss * VOLUMES_PER_LSS, gib: 1 }];
  const systemsAt = (site: string, index: number) =>
    families.flatMap((family) =>
      family === "ds"
        ? SERIALS[index]
            .slice(0, arrays)
            .map((serial) => ({ type: "ds8000", serial, site, volumes }))
        : KEPT_SYSTEMS[family]
            .slice(index, index + 1)
            .map(({ entry }) => ({ ...entry, site, volumes: named })),
    );
  const hosts = host ? [{ type: host, name: "HOST1", site: SITES[0] }] : [];
  return {
    holdSeconds: 30,
    copySeconds: 2,
    systems: SITES.slice(0, sites).flatMap(systemsAt),
    hosts,
    ...settings,
  };
}

/** A DS8000 at North and one at South, each with the volumes of `ranges`, such as 1000-10FF. */
export function twoArrays(...ranges: string[]) {
  const volumes = ranges.map((ids) => ({ ids, format: "FB", gib: 1 }));
  return [0, 1].map((at) => ({ type: "ds8000", serial: SERIALS[at][0], site: SITES[at], volumes }));
}

/** Volumes `numbers` of each of two LSSs. With two `arrays`, the second LSS is on the other. */
export function copySetsFor(
  type: string,
  { family = familyOfType(sessionType(type)), slot = 0, arrays = 1, numbers = [0, 1] } = {},
) {
  const volume = (role: Role, half: number, number: number) => {
    const lss = (slot * ROLE_KINDS.length + ROLE_KINDS.indexOf(role[0])) * LSSS_PER_ROLE + half;
    if (family === "ds")
      return volumeId(systemAt(siteOf(role), half % arrays), hex(0x10 + lss) + hex(number));
    const { id, first } = KEPT_SYSTEMS[family][siteOf(role) - 1];
    return volumeId(id, String(first + lss * VOLUMES_PER_LSS + number));
  };
  return numbers.flatMap((number) =>
    [0, 1].map((half) =>
      Object.fromEntries(sessionType(type).roles.map((role) => [role, volume(role, half, number)])),
    ),
  );
}
