/** Storage that z/OS hosts report. The agent carries no array commands, so this only lists it. */
import type { z } from "zod";
import { deviceTypeOf, familyOf, systemOf } from "@/server/domain/ids";
import type { SystemId, VolumeId } from "@/server/domain/ids";
import { hostMessages } from "@/server/domain/messages/hosts";
import { pageOf } from "@/server/domain/paging";
import { remembered } from "@/server/domain/remembered";
import { hostName } from "@/server/domain/swap/readiness";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import type { reportedVolumesInput, systemInput } from "./inputs";

const zosHosts = ({ engine }: Services) =>
  engine.hosts.all().filter(({ info }) => info?.type === "zos");

/** Answers whether a z/OS host has a volume. */
export function zosAttachment(services: Services) {
  const hosts = zosHosts(services);
  return (volume: VolumeId) => hosts.some(({ devices }) => devices.has(volume));
}

/** A host's list of volumes is long, and is replaced when it changes. */
const groupings = new WeakMap<ReadonlySet<VolumeId>, Map<SystemId, VolumeId[]>>();

const bySystem = (devices: ReadonlySet<VolumeId>) =>
  remembered(groupings, devices, () => {
    const systems = new Map<SystemId, VolumeId[]>();
    for (const id of devices) {
      if (familyOf(id) === "ds") remembered(systems, systemOf(id), () => []).push(id);
    }
    return systems;
  });

function reportOn(services: Services, system: SystemId) {
  const hosts = zosHosts(services).filter(({ devices }) => bySystem(devices).has(system));
  return {
    hosts: hosts.map(hostName),
    isHeard: hosts.some(({ reading }) => reading),
    volumes: new Set(hosts.flatMap(({ devices }) => bySystem(devices).get(system) ?? [])),
  };
}

/** Every system that a z/OS host reports, or that has a z/OS connection. */
export async function listZosStorage(context: ServiceContext) {
  const added = (await context.db.zosConnection.findMany()).map(({ systemId }) => systemId);
  const commanded = await context.db.storageSystem.findMany({
    select: { id: true, connection: { select: { kind: true } } },
  });
  const reported = zosHosts(context).flatMap(({ devices }) => [...bySystem(devices).keys()]);
  return [...new Set([...added, ...reported])].sort().map((id) => {
    const { volumes, ...report } = reportOn(context, id);
    return {
      id,
      deviceType: deviceTypeOf(id),
      ...report,
      volumeCount: volumes.size,
      isAdded: added.includes(id),
      /** "HMC" or "Direct". Without either, sessions cannot use it. */
      otherConnection: commanded.find((system) => system.id === id)?.connection.kind ?? null,
    };
  });
}

export const listReportedVolumes = (
  context: ServiceContext,
  input: z.output<typeof reportedVolumesInput>,
) => pageOf([...reportOn(context, input.id).volumes].sort(), input);

export const addZosConnection = (context: ServiceContext, { id }: z.output<typeof systemInput>) =>
  audited(context, administering(`Add a z/OS connection to ${id}`, "hosts"), async () => {
    const { db } = context;
    const { isHeard, volumes } = reportOn(context, id);
    await db.$transaction(async (tx) => {
      const connection = { systemId: id };
      if (await tx.zosConnection.findUnique({ where: connection })) {
        throw hostMessages.systemAlreadyAdded(id);
      }
      if (!isHeard) throw hostMessages.notReported(id);
      await tx.zosConnection.create({ data: connection });
    });
    const isUsable = await db.storageSystem.findUnique({ where: { id } });
    const warnings = isUsable ? [] : [hostMessages.noCommands(id)];
    return { messages: [hostMessages.systemAdded(id, volumes.size), ...warnings] };
  });

export const removeZosConnection = (
  context: ServiceContext,
  { id }: z.output<typeof systemInput>,
) =>
  audited(context, administering(`Remove the z/OS connection to ${id}`, "hosts"), async () => {
    const { count } = await context.db.zosConnection.deleteMany({ where: { systemId: id } });
    if (count === 0) throw hostMessages.noZosConnection(id);
    return { messages: [hostMessages.systemRemoved(id)] };
  });
