import { siteOf, type Role } from "@/server/domain/roles";

/** By CSM's short name, as it spells them. The last three have none that is known. */
export const TYPE_CODES = {
  FC: "fc",
  Snapshot: "snap",
  MMBasic: "mmsd",
  MM: "mmfofb",
  MMPracticeOneSite: "pmm",
  MMPracticeOneSiteSVC: "pmmsvc",
  GMBasic: "gmsd",
  GMBasicSVC: "gmsdsvc",
  GM: "gmfofb",
  GMSVC: "gmfofbsvc",
  GMPracticeOneSite: "pgm",
  GMPracticeOneSiteSVC: "pgmsvc",
  GMPracticeTwoSite: "pgm2s",
  MGM: "mgm",
  MGMPRacticeOneSite: "pmgm",
  hs: "hs",
  mmfofbxiv: "mmfofbxiv",
  gmfofbxiv: "gmfofbxiv",
};

export const shortNameOf = (code: string) =>
  Object.entries(TYPE_CODES).find(([, known]) => known === code)?.[0] ?? code;

/** Site by site: clients match a copy set's volumes to the roles of the session's sites in turn. */
export const roleOrderOf = ({ roles }: { roles: readonly Role[] }) =>
  roles.toSorted((one, other) => siteOf(one) - siteOf(other));
