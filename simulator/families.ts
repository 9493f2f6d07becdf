import { DS } from "./ds/family";
import type { Family, FamilyKind, SystemEntry } from "./family";
import { SVC } from "./svc/family";
import { XIV } from "./xiv/family";

/** A new family needs a row here, and one in process/listeners.ts. */
const TABLE = {
  ds: DS,
  svc: SVC,
  xiv: XIV,
};

export type FamilyName = keyof typeof TABLE;
export type FamilyStates = { [Name in FamilyName]: ReturnType<(typeof TABLE)[Name]["build"]> };
export type Families = { [Name in FamilyName]: ReturnType<(typeof TABLE)[Name]["start"]> };

type AnyKind = FamilyKind<SystemEntry, unknown, Family>;

export const KINDS: Record<FamilyName, AnyKind> = TABLE;

export const FAMILY_NAMES = Object.keys(TABLE) as FamilyName[];

export const familyOfType = (type: string) =>
  FAMILY_NAMES.find((name) => KINDS[name].types.includes(type));

/** A record with one value for each family. The caller knows their types. */
export const perFamily = (make: (kind: AnyKind, name: FamilyName) => unknown) =>
  Object.fromEntries(FAMILY_NAMES.map((name) => [name, make(KINDS[name], name)]));
