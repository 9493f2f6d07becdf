import type { Image } from "@/simulator/data/image";
import type { WriteOutcome } from "@/simulator/family";
import { isFailed } from "@/simulator/system";
import type { Volume, Xiv } from "./model";
import { forward } from "./synchronous";
import { store } from "./volumes";

const WRITE_MIB = 1 / 16;

export function whyUnwritable(volume: Volume): string | undefined {
  if (isFailed(volume.array.system)) return "its system has failed";
  if (volume.mirror?.role === "Slave") return "it is the slave of a mirror";
  if (volume.isLocked) return "it is locked";
  return undefined;
}

export function hostWrite(xiv: Xiv, volume: Volume, image: Image): WriteOutcome {
  const refused = whyUnwritable(volume);
  if (refused) return { refused };
  store(volume, image, WRITE_MIB);
  const { mirror } = volume;
  if (mirror && !forward(xiv, mirror, image, WRITE_MIB)) {
    mirror.behindMib = Math.min(mirror.behindMib + WRITE_MIB, volume.mib);
  }
  return "written";
}
