import type { VolumeId } from "@/server/domain/ids";
import { Refusal } from "@/server/domain/messages/message";
import type { Choices } from "@/server/domain/planning/snapshots";
import { remembered } from "@/server/domain/remembered";
import { siteOf, type Role } from "@/server/domain/roles";
import { sessionType } from "@/server/domain/session-types/catalog";
import type { VolumeFormat } from "@/server/domain/storage";
import { listed } from "@/server/domain/words";
import { changeRole } from "@/server/services/access/authorizations";
import type { ServiceContext } from "@/server/services/context";
import { addCopySets } from "@/server/services/copy-sets/add";
import { runCommand } from "@/server/services/sessions/commands";
import { createSession } from "@/server/services/sessions/settings";
import type { Control } from "@/simulator/control/client";
import { BadInput } from "@/simulator/errors";
import { allotNamed, type NamedVolumes } from "./named-volumes";

interface Sample {
  name: string;
  type: string;
  description: string;
  /** On DS8000s: which of the estate's sites is the session's site 1, 2 and 3. */
  sites?: number[];
  /** On DS8000s, CKD volumes for a z/OS host, in place of FB ones. */
  isZos?: true;
  /** On another family, at the first sites that have it. */
  volumes?: NamedVolumes;
  action?: string;
  /** The action is run once with each. */
  choices?: Choices[];
  options?: Record<string, string | number>;
}

const SAMPLES: Sample[] = [
  {
    name: "payments-db",
    type: "mmfofb",
    description: "Card payments database and logs",
    sites: [0, 1],
    action: "start_h1:h2",
  },
  {
    name: "core-banking",
    type: "mgm",
    description: "Accounts and ledger, at three sites",
    sites: [0, 1, 2],
    action: "start_h1:h2:h3",
    options: { dsRPOwarning: 30, dsRPOsevere: 120 },
  },
  {
    name: "data-warehouse",
    type: "pgm",
    description: "Reporting, with a practice copy at the distant site",
    sites: [0, -1],
    action: "start_h1:h2",
    options: { dsRPOwarning: 60, dsRPOsevere: 300 },
  },
  {
    name: "nightly-backup",
    type: "fc",
    description: "Point-in-time copy for the tape backup",
    sites: [0],
    action: "flash",
  },
  { name: "crm", type: "pmm", description: "Defined, and ready to start", sites: [0, 1] },
  {
    name: "mainframe",
    type: "hs",
    description: "The sysplex's volumes, ready to swap",
    sites: [0, 1],
    isZos: true,
    action: "start_h1:h2",
  },
  {
    name: "erp",
    type: "mmfofb",
    description: "Planning and finance, from an SVC to a Storwize V7000",
    volumes: { family: "svc", names: /^erp_(data_0[1-6]|log_0[12])$/ },
    action: "start_h1:h2",
  },
  {
    name: "mail",
    type: "gmfofbxiv",
    description: "Mailboxes, sent between XIVs every 20 seconds",
    volumes: { family: "xiv", names: /^mail_/ },
    action: "start_h1:h2",
    options: { rpo: 60 },
  },
  {
    name: "virtual-machines",
    type: "snap",
    description: "Datastores on XIV, with snapshots to go back to",
    volumes: { family: "xiv", names: /^vmfs_/ },
    action: "create_snapshot",
    choices: [{ newName: "before-patching" }, { priority: 3 }],
  },
];

/** Two, so that a freeze has something to keep in step. */
const LSSS_PER_ROLE = 2;
const VOLUMES_PER_LSS = 4;

/** For each site that has a DS8000, the LSSs of its first that have like volumes to spare. */
async function freeLsss(
  { db }: ServiceContext,
  sites: string[],
  format: VolumeFormat,
): Promise<VolumeId[][][]> {
  const system = { deviceType: "DS8000" };
  const like = { format, spaceEfficient: false };
  const [commonest] = await db.volume.groupBy({
    by: "sizeBytes",
    where: { ...like, system },
    orderBy: { _count: { sizeBytes: "desc" } },
  });
  const pools: VolumeId[][][] = [];
  for (const location of sites) {
    const first = await db.storageSystem.findFirst({ where: { ...system, location } });
    if (!first) continue;
    const where = { ...like, ...commonest, systemId: first.id };
    const lsss = new Map<string, VolumeId[]>();
    for (const { id, groupId } of await db.volume.findMany({ where, orderBy: { id: "asc" } })) {
      remembered(lsss, groupId, () => []).push(id);
    }
    pools.push([...lsss.values()].filter(({ length }) => length >= VOLUMES_PER_LSS));
  }
  return pools;
}

/** Takes whole LSSs from `pools`; none, and null, if the sample does not fit. */
function allot({ type, sites = [] }: Sample, pools: VolumeId[][][]) {
  const { roles } = sessionType(type);
  const poolOf = (role: Role) => pools.at(sites[siteOf(role) - 1] ?? 0) ?? [];
  const needs = (pool: unknown) => roles.filter((role) => poolOf(role) === pool).length;
  const apart = new Set(roles.map(poolOf)).size === sites.length;
  if (!apart || roles.some((role) => poolOf(role).length < needs(poolOf(role)) * LSSS_PER_ROLE)) {
    return null;
  }
  const columns = roles.map((role) =>
    poolOf(role)
      .splice(0, LSSS_PER_ROLE)
      .flatMap((volumes) => volumes.slice(0, VOLUMES_PER_LSS)),
  );
  return (columns[0] ?? []).map((_, row) =>
    Object.fromEntries(roles.map((role, column) => [role, columns[column]?.[row]])),
  );
}

/** Adds the sample sessions that the estate has room for, each with an application writing. */
export async function addSampleSessions(context: ServiceContext, simulator: Control) {
  const { systems, hosts } = await simulator.status({ objects: false });
  const sites = [...new Set(systems.map(({ site }) => site))];
  const [pools, taken] = [await freeLsss(context, sites, "FB"), new Set<VolumeId>()];
  const zosPools = hosts.some(({ type }) => type === "zos")
    ? await freeLsss(context, sites, "CKD")
    : [];
  const [added, skipped]: [string[], string[]] = [[], []];
  for (const sample of SAMPLES) {
    const { name, type, volumes, action } = sample;
    const copySets = volumes
      ? await allotNamed(context, volumes, sessionType(type).roles, sites, taken)
      : allot(sample, sample.isZos ? zosPools : pools);
    if (!copySets) {
      skipped.push(name);
      continue;
    }
    try {
      await createSession(context, sample);
      added.push(name);
      await addCopySets(context, { session: name, copySets, offset: 0, limit: 1 });
      await simulator.write({ volumes: copySets.flatMap(({ H1 }) => H1 ?? []) });
      for (const choices of sample.choices ?? [{}]) {
        if (action) await runCommand(context, { name, action, choices });
      }
    } catch (error) {
      // A simulator that was already running may have faults, or other uses for these volumes.
      if (!(error instanceof Refusal || error instanceof BadInput)) throw error;
      console.log(`The sample ${name} is not complete. ${error.message}`);
    }
  }
  if (skipped.length > 0) {
    const samples = `${skipped.length > 1 ? "samples" : "sample"} ${listed(skipped, SAMPLES.length)}`;
    console.log(`Skipped the ${samples}: the estate has too few sites, systems or volumes.`);
  }
  if (added.length === 0) return;
  await changeRole(context, { type: "user", name: "operator", role: "operator", sessions: added });
}
