/** Which volumes a session's hosts can work with. */
import { deviceTypeOf, type DeviceType, type VolumeId } from "@/server/domain/ids";
import type { SessionType } from "@/server/domain/session-types/definition";
import type { OptionName, SessionOptions } from "@/server/domain/session-types/options";
import type { VolumeFormat } from "@/server/domain/storage";

export interface VolumeNeed {
  /** What has the need, as a sentence names it. */
  feature: string;
  format: VolumeFormat;
  deviceType?: DeviceType;
  /** Absent if the need is the session type's own. */
  option?: OptionName;
}

const NEEDS = [
  { option: "manageH1H2withHyperSwap", feature: "HyperSwap", format: "CKD" },
  { option: "enableHardenedFreeze", feature: "Hardened freeze", format: "CKD" },
  {
    option: "manageH1H2withOpenHyperSwap",
    feature: "Open HyperSwap",
    format: "FB",
    deviceType: "DS8000",
  },
] as const satisfies VolumeNeed[];

export function volumeNeedOf(
  { name, format }: Pick<SessionType, "name" | "format">,
  options: Partial<SessionOptions>,
): VolumeNeed | undefined {
  return format ? { feature: name, format } : NEEDS.find(({ option }) => options[option] === "yes");
}

const FORMAT_WORDS = { CKD: "CKD", FB: "fixed-block" };

/** Why `volume` will not do, if it will not. */
export function unmetNeed(need: VolumeNeed, volume: { id: VolumeId; format: VolumeFormat }) {
  const wanted = [FORMAT_WORDS[need.format], need.deviceType ?? []].flat().join(" ");
  const deviceType = deviceTypeOf(volume.id);
  const fault =
    volume.format === need.format
      ? deviceType !== (need.deviceType ?? deviceType) && `on ${deviceType}`
      : FORMAT_WORDS[volume.format];
  return fault && `${need.feature} needs ${wanted} volumes, but ${volume.id} is ${fault}`;
}
