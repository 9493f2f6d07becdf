import { excerpt } from "@/server/domain/copy-sets/candidate";
import { parseVolumeId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { pageOf, type Paging } from "@/server/domain/paging";
import { remembered } from "@/server/domain/remembered";
import type { CopySet, Role } from "@/server/domain/roles";
import { goesByName } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import { holds } from "@/server/services/storage/held-volumes";
import { namesIn, resolveVolumes, searchIn } from "@/server/services/storage/volume-names";

interface ListRequest extends Paging {
  session: string;
  /** Only the copy set with this H1 volume, which must exist. */
  h1?: string;
  /** Part of the ID or the name of any of its volumes. */
  search?: string;
  sort?: Role | "size";
  descending?: boolean;
}

export async function listCopySets(context: ServiceContext, input: ListRequest) {
  const session = context.engine.sessions.named(input.session);
  const fits = await searchIn(context, session, input.search);
  const all =
    input.h1 === undefined
      ? inOrder(session, input.sort)
      : await copySetsNamed(context, session, [input.h1]);
  const found = input.search ? all.filter(({ volumes }) => Object.values(volumes).some(fits)) : all;
  const { rows, total } = pageOf(input.descending ? found.toReversed() : found, input);
  const ids = rows.flatMap(({ volumes }) => Object.values(volumes));
  return {
    session: session.name,
    roles: session.type.roles,
    rows: rows.map(({ volumes, sizeBytes }) => ({ h1: volumes.H1, volumes, sizeBytes })),
    total,
    names: await namesIn(context, session, ids),
  };
}

/** By the ID or the name of H1. An ID needs no inventory, so it serves for a volume that is gone. */
export async function copySetsNamed(context: ServiceContext, session: Session, h1s: string[]) {
  const resolve = await resolveVolumes(
    context,
    h1s.filter((h1) => !parseVolumeId(h1)),
  );
  const ownNamed = (h1: string) => {
    const volume = resolve(h1);
    return volume && holds(session, volume) ? volume.id : "";
  };
  return h1s.map((h1): CopySet => {
    const copySet = session.copySets.get(parseVolumeId(h1) ?? ownNamed(h1));
    if (!copySet) throw sessionMessages.noSuchCopySet(session.name, excerpt(h1));
    return copySet;
  });
}

const MAX_ID_LENGTH = 120;

/** By a session's members, which are replaced whenever its copy sets change. */
const ORDERED = new WeakMap<Session["members"], Map<string, readonly CopySet[]>>();

export function inOrder(session: Session, sort: Role | "size" = "H1"): readonly CopySet[] {
  const orders = remembered(ORDERED, session.members, () => new Map<string, readonly CopySet[]>());
  return remembered(orders, sort, () => sorted(session, sort));
}

function sorted(session: Session, sort: Role | "size"): CopySet[] {
  // These have one system for each role, and numbers of any length: 9 comes before 10.
  const width = [...session.systems].some(goesByName) ? MAX_ID_LENGTH : 0;
  const key = (copySet: CopySet, by = sort) =>
    by === "size" ? copySet.sizeBytes : (copySet.volumes[by] ?? "").padStart(width);
  return [...session.copySets.values()].sort((a, b) => {
    const [first, second] = key(a) === key(b) ? [key(a, "H1"), key(b, "H1")] : [key(a), key(b)];
    return first < second ? -1 : 1;
  });
}
