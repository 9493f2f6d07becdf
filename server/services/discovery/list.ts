import type { z } from "zod";
import { KINDS, obstacleOf } from "@/server/domain/discovery/found";
import { discoveryMessages } from "@/server/domain/messages/discovery";
import { matching, pageOf } from "@/server/domain/paging";
import { ROLES } from "@/server/domain/roles";
import { goesByName, type VolumeNames } from "@/server/domain/volume-references";
import type { Services } from "@/server/services/context";
import { findVolumeFacts } from "@/server/store/volume-facts";
import type { Listed } from "./discovery";
import type { listInput, pairsInput } from "./inputs";

export function foundAs(all: Listed[], id: string): Listed {
  const found = all.find((one) => one.id === id);
  if (!found) throw discoveryMessages.notFound(id);
  return found;
}

const rowOf = (found: Listed) => ({
  id: found.id,
  name: found.name,
  kind: KINDS[found.kind].name,
  type: KINDS[found.kind].types[0],
  systems: found.systems,
  copySets: found.copySets.length,
  flow: found.flow,
  obstacle: obstacleOf(found),
});

export async function listReplication({ discovery }: Services, input: z.output<typeof listInput>) {
  const { found, silent } = await discovery.look(input);
  const rows = matching(found.map(rowOf), input.search, (row) => [
    row.id,
    row.name,
    row.kind,
    ...row.systems,
  ]);
  const messages = silent.length > 0 ? [discoveryMessages.unheard(silent)] : [];
  return { ...pageOf(rows, input), messages };
}

export async function listFoundPairs(services: Services, input: z.output<typeof pairsInput>) {
  const { copySets } = foundAs((await services.discovery.look({ fresh: false })).found, input.id);
  const page = pageOf(copySets, input);
  const roles = ROLES.filter((role) => copySets.some((volumes) => volumes[role]));
  const ids = page.rows.flatMap((volumes) => roles.flatMap((role) => volumes[role] ?? []));
  const names: VolumeNames = {};
  const named = goesByName(copySets[0]?.H1 ?? "") ? ids : [];
  for (const { id, name } of (await findVolumeFacts(services.db, named)).values()) {
    if (name) names[id] = name;
  }
  return { ...page, roles, names };
}
