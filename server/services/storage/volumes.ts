import { z } from "zod";
import { numberOf, parseVolumeId, type SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import { MAX_PAGE_ROWS, searchText, sortedPaging } from "@/server/domain/paging";
import type { VolumeFormat } from "@/server/domain/storage";
import {
  containerIdInput,
  deviceTypesInput,
  dsSystemIdInput,
  systemIdInput,
  volumeInput,
} from "@/server/domain/storage-input";
import { parseVolume, systemOfReference, withName } from "@/server/domain/volume-references";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { zosAttachment } from "@/server/services/hosts/zos-storage";
import {
  findVolumes,
  setProtected,
  VOLUME_SORTS,
  volumesAfter,
  type StoredVolume,
} from "@/server/store/volume-queries";
import { sessionsHolding } from "./held-volumes";
import { requireSystems } from "./systems";
import { resolveVolumes } from "./volume-names";

/** Each by ID or by name. */
const volumeIds = z.array(volumeInput).min(1).max(MAX_PAGE_ROWS);

export const listVolumesInput = sortedPaging(VOLUME_SORTS).extend({
  ids: volumeIds.optional(),
  system: systemIdInput.optional(),
  container: containerIdInput.optional(),
  deviceTypes: deviceTypesInput.optional(),
  format: z.enum(["FB", "CKD"]).optional(),
  protected: z.boolean().optional(),
  inSession: z.boolean().optional(),
  search: searchText,
});

/** Few enough that reading and sending them does not hold up a freeze. */
const SCAN_ROWS = 2_000;

export const scanVolumesInput = listVolumesInput
  .pick({ system: true, deviceTypes: true, protected: true })
  .extend({ after: z.string().max(200).optional() });

export const listContainersInput = z.object({ system: systemIdInput });

export const listLssInput = z.object({ system: dsSystemIdInput });

export const setProtectionInput = z.object({ ids: volumeIds, protected: z.boolean() });

export async function listVolumes(
  context: ServiceContext,
  input: z.output<typeof listVolumesInput>,
) {
  const { db, engine } = context;
  if (input.system) await requireSystems(context, [input.system]);
  const named = input.ids && (await lookUp(context, input.ids));
  const { rows, total } = await findVolumes(db, { ...input, ids: named?.ids });
  const describe = withLiveFacts(context);
  return {
    total,
    rows: rows.map((volume) => ({
      ...describe(volume),
      sessions: sessionsHolding(engine, volume).map((session) => ({
        name: session.name,
        role: session.roleOf(volume.id) ?? null,
      })),
    })),
    /** Those of `ids` that no system has. */
    unknown: named?.unknown ?? [],
  };
}

/** One batch of a listing of any length. Give `next` as `after` for the one that follows. */
export async function scanVolumes(
  context: ServiceContext,
  input: z.output<typeof scanVolumesInput>,
) {
  if (input.system) await requireSystems(context, [input.system]);
  const rows = await volumesAfter(context.db, { ...input, limit: SCAN_ROWS });
  return { rows: rows.map(withLiveFacts(context)), next: rows[SCAN_ROWS - 1]?.id ?? null };
}

function withLiveFacts(context: ServiceContext) {
  const { arrays } = context.engine;
  const isZosAttached = zosAttachment(context);
  return (volume: StoredVolume) => ({
    ...volume,
    locked: arrays.reading(volume.systemId)?.volumes?.get(volume.id)?.locked ?? false,
    zosAttached: isZosAttached(volume.id),
  });
}

async function lookUp(context: ServiceContext, texts: string[]) {
  const resolve = await resolveVolumes(context, texts);
  const volumes = [...new Set(texts.flatMap((text) => resolve(text) ?? []))];
  const unknown = texts.filter((text) => !resolve(text)).map((text) => parseVolumeId(text) ?? text);
  return { volumes, ids: volumes.map(({ id }) => id), unknown: [...new Set(unknown)] };
}

/** The LSSs, I/O groups or pools that have volumes. Not paged: a system has at most 256. */
export async function listContainers(context: ServiceContext, { system }: { system: SystemId }) {
  await requireSystems(context, [system]);
  const groups = await context.db.volume.groupBy({
    by: ["groupId"],
    where: { systemId: system },
    _count: true,
    _min: { format: true, groupName: true },
    orderBy: { groupId: "asc" },
  });
  return groups.map(({ groupId, _count, _min }) => ({
    id: groupId,
    number: numberOf(groupId),
    name: _min.groupName,
    format: _min.format as VolumeFormat,
    volumeCount: _count,
  }));
}

/** Changes all the volumes or none. */
export function setProtection(context: ServiceContext, input: z.output<typeof setProtectionInput>) {
  const { db, engine, inventory } = context;
  const action = input.protected ? "Protect volumes" : "Unprotect volumes";
  return audited(context, administering(action, "storage"), async () => {
    const references = input.ids.flatMap((text) => parseVolume(text) ?? []);
    await inventory.catchUp(new Set(references.map(systemOfReference)));
    const { volumes, ids, unknown } = await lookUp(context, input.ids);
    if (unknown.length > 0) throw storageMessages.noSuchVolume(unknown);
    for (const volume of volumes) {
      const sessions = sessionsHolding(engine, volume).map(({ name }) => name);
      if (sessions.length === 0) continue;
      throw storageMessages.volumeInUse(withName(volume.id, volume.name), sessions);
    }
    await setProtected(db, ids, input.protected);
    const each = input.protected ? storageMessages.protected : storageMessages.unprotected;
    const summary = storageMessages.protectionSet(ids.length, input.protected);
    return { messages: [summary, ...volumes.map(({ id, name }) => each(withName(id, name)))] };
  });
}
