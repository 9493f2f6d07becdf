import { z } from "zod";
import { numberOf, type SystemId } from "@/server/domain/ids";
import { storageMessages } from "@/server/domain/messages/storage";
import { MAX_PAGE_ROWS, searchText, sortedPaging } from "@/server/domain/paging";
import type { VolumeFormat } from "@/server/domain/storage";
import {
  deviceTypesInput,
  lssIdInput,
  systemIdInput,
  volumeIdInput,
} from "@/server/domain/storage-input";
import { audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { findVolumes, setProtected, VOLUME_SORTS } from "@/server/store/volume-queries";
import { requireSystems } from "./systems";

const volumeIds = z.array(volumeIdInput).min(1).max(MAX_PAGE_ROWS);

export const listVolumesInput = sortedPaging(VOLUME_SORTS).extend({
  ids: volumeIds.optional(),
  system: systemIdInput.optional(),
  lss: lssIdInput.optional(),
  deviceTypes: deviceTypesInput.optional(),
  format: z.enum(["FB", "CKD"]).optional(),
  protected: z.boolean().optional(),
  inSession: z.boolean().optional(),
  search: searchText,
});

export const listLssInput = z.object({ system: systemIdInput });

export const setProtectionInput = z.object({ ids: volumeIds, protected: z.boolean() });

export async function listVolumes(
  context: ServiceContext,
  input: z.output<typeof listVolumesInput>,
) {
  const { db, engine } = context;
  if (input.system) await requireSystems(context, [input.system]);
  const { rows, total } = await findVolumes(db, input);
  return {
    total,
    rows: rows.map((volume) => ({
      ...volume,
      sessions: engine.sessions
        .usingVolume(volume.id)
        .map((session) => ({ name: session.name, role: session.roleOf(volume.id) ?? null })),
    })),
  };
}

/** Not paged: a system has at most 255. */
export async function listLss(context: ServiceContext, { system }: { system: SystemId }) {
  await requireSystems(context, [system]);
  const groups = await context.db.volume.groupBy({
    by: ["groupId"],
    where: { systemId: system },
    _count: true,
    _min: { format: true },
    orderBy: { groupId: "asc" },
  });
  return groups.map(({ groupId, _count, _min }) => ({
    id: groupId,
    number: numberOf(groupId),
    format: _min.format as VolumeFormat,
    volumeCount: _count,
  }));
}

/** Changes all the volumes or none. */
export function setProtection(context: ServiceContext, input: z.output<typeof setProtectionInput>) {
  const { db, engine } = context;
  const action = input.protected ? "Protect volumes" : "Unprotect volumes";
  return audited(context, { needs: "administer", action, changes: "storage" }, async () => {
    const ids = [...new Set(input.ids)];
    const { rows } = await findVolumes(db, { ids, offset: 0, limit: ids.length });
    const known = new Set(rows.map(({ id }) => id));
    const unknown = ids.filter((id) => !known.has(id));
    if (unknown.length > 0) throw storageMessages.noSuchVolume(unknown);
    for (const id of ids) {
      const sessions = engine.sessions.usingVolume(id).map(({ name }) => name);
      if (sessions.length > 0) throw storageMessages.volumeInUse(id, sessions);
    }
    await setProtected(db, ids, input.protected);
    const each = input.protected ? storageMessages.protected : storageMessages.unprotected;
    const summary = storageMessages.protectionSet(ids.length, input.protected);
    return { messages: [summary, ...ids.map((id) => each(id))] };
  });
}
