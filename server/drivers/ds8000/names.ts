/** Between element IDs and dscli's names. Nothing reaches a command line except through here. */
import { deviceTypeOfMachine, foreignSystem, lssId, numberOf } from "@/server/domain/ids";
import { systemId, volumeId } from "@/server/domain/ids";
import type { ElementId, LssId, SystemId, VolumeId } from "@/server/domain/ids";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { LssPair, PortPair, VolumePair } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";

function checked(pattern: RegExp, what: string) {
  return (text: string) => {
    if (pattern.test(text)) return text;
    throw new ArrayError("refused", driverMessages.notAnId(text, what));
  };
}

const IMAGE = /^IBM\.(\d{4})-[0-9A-Z]*([0-9A-Z]{5})$/;
const VOLUME = /^(IBM\.\d{4}-[0-9A-Z]{5,7}\/)?[0-9A-F]{4}$/;

export const imageName = checked(IMAGE, "storage image");
export const wwnnName = checked(/^[0-9A-F]{16}$/i, "WWNN");
const portName = checked(/^I[0-9A-F]{4}$/i, "port");
const hexNumber = checked(/^([0-9A-F]{2}){1,2}$/, "volume or LSS");

export const shortName = (id: ElementId) => hexNumber(numberOf(id));

export const pairName = ({ source, target }: VolumePair | LssPair) =>
  `${shortName(source)}:${shortName(target)}`;

export const portPairName = ({ source, target }: PortPair) =>
  `${portName(source)}:${portName(target)}`;

/** Undefined for a machine type that Lockstep does not manage. */
export function systemOfImage(image: string): SystemId | undefined {
  const [, machineType = "", serial = ""] = IMAGE.exec(image) ?? [];
  const type = deviceTypeOfMachine(machineType);
  return type && systemId(type, serial);
}

/** "IBM.2107-75AAA11/I0200" gives "I0200". */
export const unqualified = (name: string) => name.slice(name.lastIndexOf("/") + 1).toUpperCase();

/** Reads the names in one system's listings, where a name without an image is its own. */
export class NameReader {
  /** By image, then by number. A full array lists 130,560 in each poll, and each is made once. */
  readonly #volumes = new Map<string, VolumeId[]>();

  constructor(private readonly own: SystemId) {}

  volume(name: string): VolumeId {
    const make = () => volumeId(this.#system(name, this.own), unqualified(name));
    if (!VOLUME.test(name)) return make();
    const image = name.slice(0, -4);
    let known = this.#volumes.get(image);
    // Copies, since a slice would keep the whole listing that it was cut from alive.
    if (!known) this.#volumes.set(structuredClone(image), (known = []));
    return (known[parseInt(name.slice(-4), 16)] ??= structuredClone(make()));
  }

  lss(name: string, otherwise = this.own): LssId {
    return lssId(this.#system(name, otherwise), unqualified(name));
  }

  pair(name: string): VolumePair {
    const [source = "", target = ""] = name.split(":");
    return { source: this.volume(source), target: this.volume(target) };
  }

  #system(name: string, otherwise: SystemId): SystemId {
    const image = name.slice(0, Math.max(0, name.lastIndexOf("/")));
    return image ? (systemOfImage(image) ?? foreignSystem(image)) : otherwise;
  }
}
