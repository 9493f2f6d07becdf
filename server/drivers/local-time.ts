/** Arrays give times by their own wall clock, without a zone. */

/** How far the wall clock is ahead of UTC at a moment, in milliseconds. */
export type Zone = (at: number) => number;

const zones = new Map<string, Zone | null>();

function lookUp(timeZone: string): Zone | null {
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    return (at) => {
      const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(format.format(at)) ?? [];
      return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
    };
  } catch {
    return null;
  }
}

/** Null unless it is a name from the time zone database. */
export function zoneNamed(name: string): Zone | null {
  if (!zones.has(name)) zones.set(name, lookUp(name));
  return zones.get(name) ?? null;
}

/** Year first, with any punctuation or none. Null if it is no time, or the zone is not known. */
export function momentOf(text: string | undefined, zone: Zone | null): number | null {
  const digits = text?.replace(/\D/g, "") ?? "";
  const full = digits.length === 12 ? `20${digits}` : digits;
  if (!zone || !/^20\d{12}$/.test(full)) return null;
  const wall = Date.parse(full.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6Z"));
  if (Number.isNaN(wall)) return null;
  // The offset is that of the moment sought, which a first guess is near enough to give.
  return wall - zone(wall - zone(wall));
}
