/** A volume as users give it and are shown it: by ID or, on SVC and XIV systems, by name. */
import { familyOf, parseVolumeId, parseVolumeName, systemOf } from "./ids";
import type { ElementId, SystemId, VolumeId } from "./ids";

export interface NamedVolume {
  system: SystemId;
  name: string;
}

export type VolumeReference = VolumeId | NamedVolume;

/** The names of the volumes that an answer mentions, where they go by name. */
export type VolumeNames = Record<VolumeId, string>;

/**
 * What reads as an ID is one, so a volume whose name is a number is given by its ID. No array allows
 * a no-break space in a name, but text that is pasted from a document has them.
 */
export const parseVolume = (text: string): VolumeReference | undefined =>
  parseVolumeId(text) ?? parseVolumeName(text.replaceAll("\u00A0", " "));

/** DS volumes have names too, but these need not be unique. */
export const goesByName = (id: ElementId) => familyOf(id) !== "ds";

export const nameKey = ({ system, name }: NamedVolume) => `${system}:${name}`;

export const systemOfReference = (reference: VolumeReference) =>
  typeof reference === "string" ? systemOf(reference) : reference.system;

/** SVC:VOL:NORTH:7(db_data), as TPC-R's messages have it. */
export const withName = (id: VolumeId, name: string | null | undefined) =>
  name && goesByName(id) ? `${id}(${name})` : id;

/** The name in the brackets of SVC:VOL:NORTH:7(db_data). */
export const bracketedName = (text: string) => /^[^(]*\((.+)\)$/.exec(text)?.[1];

/** Not a number, and with nothing that a spreadsheet or a CSV reader would change. */
const READS_BACK = /^(?!\d+$)[\w.~-]+(?: +[\w.~-]+)*$/;

/** SVC:VOL:NORTH:db_data, or the ID where the name would not lead back to the volume. */
export const byName = (id: VolumeId, name: string | undefined) =>
  name && READS_BACK.test(name) ? id.slice(0, id.lastIndexOf(":") + 1) + name : id;
