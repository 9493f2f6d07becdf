/** Two XIVs and two SVCs, whose volumes are given by name. */
import { siteOf, type Role } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";

const SITES = ["North", "South"];
export const XIVS = ["XIV:BOX:7800001", "XIV:BOX:7800002"];
const SVCS = ["SVC:CLUSTER:SVCNORTH", "SVC:CLUSTER:SVCSOUTH"];

const namesOf = (stem: string, kind: string) => [1, 2].map((number) => `${stem}_${kind}${number}`);

/** Each stem has two volumes for every role. The pool `tight` keeps only 10 MiB for snapshots. */
export function namedSystems(stems: { xiv?: string[]; svc?: string[] }) {
  const xivs = SITES.map((site, index) => ({
    type: "xiv",
    serial: XIVS[index].split(":")[2],
    site,
    pools: [{ name: "tight", snapshotGib: 0.01 }],
    volumes: (stems.xiv ?? []).map((stem) => {
      return { names: namesOf(stem, "h"), pool: stem === "tight" ? stem : "gold", gib: 16 };
    }),
  }));
  const svcs = SITES.map((site, index) => ({
    type: "svc",
    name: SVCS[index].split(":")[2],
    site,
    volumes: (stems.svc ?? []).map((stem) => {
      return { names: ["h", "i", "t"].flatMap((kind) => namesOf(stem, kind)), gib: 16 };
    }),
  }));
  return [...(stems.xiv ? xivs : []), ...(stems.svc ? svcs : [])];
}

export function namedCopySets(type: string, family: "xiv" | "svc", stem: string) {
  const volume = (role: Role, row: number) => {
    const system = { xiv: XIVS, svc: SVCS }[family][siteOf(role) - 1];
    return `${system.replace(/BOX|CLUSTER/, "VOL")}:${namesOf(stem, role[0].toLowerCase())[row]}`;
  };
  return [0, 1].map((row) =>
    Object.fromEntries(sessionType(type).roles.map((role) => [role, volume(role, row)])),
  );
}
