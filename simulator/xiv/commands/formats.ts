import type { XivArray } from "@/simulator/xiv/model";

/** YYYY-MM-DD HH:MM:SS, on the array's own clock. */
export function localTime({ utcOffsetSeconds }: XivArray, time: number | undefined) {
  if (time === undefined) return undefined;
  return new Date(time + utcOffsetSeconds * 1000).toISOString().slice(0, 19).replace("T", " ");
}

/** H:MM:SS */
export function duration(seconds: number) {
  const two = (part: number) => String(Math.floor(part) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}

/** A size in decimal GB, with its twin in MiB. */
export const size = (name: string, mib: number) => ({
  [name]: Math.floor((mib * 2 ** 20) / 1e9),
  [`${name}_MiB`]: Math.ceil(mib),
});
