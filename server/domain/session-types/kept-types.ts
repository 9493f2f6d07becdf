/** The types of SVC, Storwize and XIV, which keep their consistency groups themselves. */
import { deviceTypesOf, type Family } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
import type { Draft } from "./define";
import type { KeptLeg } from "./definition";
import { DS_DRAFTS } from "./ds-types";
import { keptFlash, keptMirror, snapshots } from "./kept-routes";
import type { OptionName } from "./options";

const kept = (from: Role, to: Role, how: Omit<KeptLeg, "kind" | "from" | "to">) => ({
  leg: { kind: "CG", from, to, ...how } satisfies KeptLeg,
});
const [SYNC, ASYNC] = [{ synchronous: true }, { synchronous: false }];
const SCHEDULED = { ...ASYNC, scheduled: true };
type Flow = typeof SYNC;
const oneWay = (how: Flow) => keptMirror(kept("H1", "H2", how));
const bothWays = (how: Flow) => keptMirror(kept("H1", "H2", how), kept("H2", "H1", how));
const withPractice = (how: Flow) =>
  keptMirror({ ...kept("H1", "I2", how), practice: "H2" }, kept("H2", "H1", how));

/** A DS type's name and roles, as `family` does it. */
function like(model: string, family: Family, draft: Partial<Draft> & Pick<Draft, "routes">) {
  const base = DS_DRAFTS.find(({ code }) => code === model);
  if (!base) throw new Error(`There is no ${model} to follow.`);
  return {
    ...base,
    options: [],
    deviceTypes: deviceTypesOf(family),
    keeper: "array",
    ...draft,
  } satisfies Draft;
}

const PLAIN_GLOBAL: Pick<Draft, "roles" | "rolePairs"> = {
  roles: ["H1", "H2"],
  rolePairs: ["H1-H2 GM"],
};
const REVERSIBLE_GLOBAL = {
  ...PLAIN_GLOBAL,
  summary: "An asynchronous mirror to a distant site that runs in either direction.",
};
const SVC_PRACTICE: OptionName[] = ["svccopyrate_h2i2", "svcinc"];

export const KEPT_DRAFTS: Draft[] = [
  like("fc", "svc", { options: ["svccopyrate", "svcinc"], routes: keptFlash() }),
  like("mmsd", "svc", { routes: oneWay(SYNC) }),
  like("mmfofb", "svc", { routes: bothWays(SYNC) }),
  like("pmm", "svc", { code: "pmmsvc", options: SVC_PRACTICE, routes: withPractice(SYNC) }),
  like("gmsd", "svc", { code: "gmsdsvc", ...PLAIN_GLOBAL, routes: oneWay(ASYNC) }),
  like("gmfofb", "svc", { code: "gmfofbsvc", ...REVERSIBLE_GLOBAL, routes: bothWays(ASYNC) }),
  like("pgm", "svc", {
    code: "pgmsvc",
    roles: ["H1", "H2", "I2"],
    rolePairs: ["H1-I2 GM", "H2-I2 FC", "H1-H2 GM"],
    options: SVC_PRACTICE,
    routes: withPractice(ASYNC),
  }),
  like("fc", "xiv", {
    code: "snap",
    name: "Snapshot",
    summary: "Point-in-time snapshots of a group of volumes, to restore or to test from.",
    roles: ["H1"],
    rolePairs: [],
    routes: snapshots(),
  }),
  like("mmfofb", "xiv", { code: "mmfofbxiv", routes: bothWays(SYNC) }),
  like("gmfofb", "xiv", {
    code: "gmfofbxiv",
    ...REVERSIBLE_GLOBAL,
    options: ["rpo", "schedule"],
    routes: bothWays(SCHEDULED),
  }),
];
