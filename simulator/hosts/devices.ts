import type { Ds, Volume } from "@/simulator/ds/model";
import type { Host } from "./model";

const isAttached = ({ type }: Host, { lss }: Volume) =>
  type === "zos" ? lss.format === "CKD" : lss.format === "FB" && lss.array.type === "ds8000";

export const devicesOf = (ds: Ds, host: Host) =>
  [...ds.volumes.values()].filter((volume) => isAttached(host, volume)).map(({ id }) => id);

export function deviceOf(ds: Ds, host: Host, id: string): Volume | undefined {
  const volume = ds.volumes.get(id);
  return volume && isAttached(host, volume) ? volume : undefined;
}
