/** An estate with room for every DS session type, and copy sets that fit it. */
import { siteOf, type Role } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";

export const SITES = ["North", "South", "Far"];
/** Two arrays at each site. */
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

/** `slots` is how many sessions fit without sharing an LSS. */
export function estateFor({ sites = 3, arrays = 1, slots = 1, ...settings } = {}) {
  const lsss = slots * ROLE_KINDS.length * LSSS_PER_ROLE;
  const volumes = Array.from({ length: lsss }, (_, index) => {
    const lss = hex(0x10 + index);
    return { ids: `${lss}00-${lss}${hex(VOLUMES_PER_LSS - 1)}`, format: "FB", gib: 1 };
  });
  const systems = SITES.slice(0, sites).flatMap((site, index) =>
    SERIALS[index].slice(0, arrays).map((serial) => ({ type: "ds8000", serial, site, volumes })),
  );
  return { holdSeconds: 30, copySeconds: 2, systems, ...settings };
}

/** Volumes `numbers` of each of two LSSs. With two `arrays`, the second LSS is on the other. */
export function copySetsFor(type: string, { slot = 0, arrays = 1, numbers = [0, 1] } = {}) {
  const volume = (role: Role, lss: number, number: number) => {
    const kind = slot * ROLE_KINDS.length + ROLE_KINDS.indexOf(role[0]);
    const serial = SERIALS[siteOf(role) - 1][lss % arrays];
    return `DS8000:2107.${serial}:VOL:${hex(0x10 + kind * LSSS_PER_ROLE + lss)}${hex(number)}`;
  };
  return numbers.flatMap((number) =>
    [0, 1].map((lss) =>
      Object.fromEntries(sessionType(type).roles.map((role) => [role, volume(role, lss, number)])),
    ),
  );
}
