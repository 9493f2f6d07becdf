import { DEVICE_TYPES, type Family } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { define } from "./define";
import type { SessionType } from "./definition";
import { DS_DRAFTS } from "./ds-types";
import { KEPT_DRAFTS } from "./kept-types";

/** One for each type and family. */
export const DEFINITIONS: readonly SessionType[] = [...DS_DRAFTS, ...KEPT_DRAFTS].map(define);

/** One for each code, with the systems and options of all its definitions. */
export const SESSION_TYPES: readonly SessionType[] = DEFINITIONS.flatMap((type) => {
  const all = DEFINITIONS.filter(({ code }) => code === type.code);
  if (all[0] !== type) return [];
  const deviceTypes = all.flatMap((one) => one.deviceTypes);
  return { ...type, deviceTypes, options: all.flatMap((one) => one.options) };
});

export const familyOfType = ({ deviceTypes: [first = "DS8000"] }: SessionType): Family =>
  DEVICE_TYPES[first].family;

/** The definition for `family`. Without one, or with one that lacks the type, all of them as one. */
export function sessionType(code: string, family?: Family): SessionType {
  const isIt = (candidate: SessionType) => candidate.code === code.toLowerCase();
  const type =
    DEFINITIONS.find((one) => isIt(one) && familyOfType(one) === family) ??
    SESSION_TYPES.find(isIt);
  if (type) return type;
  const offered = SESSION_TYPES.map((known) => known.code);
  throw sessionMessages.typeNotOffered(code, offered).at("type");
}
