import { excerpt } from "@/server/domain/copy-sets/candidate";
import { parseVolumeId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { pageOf, type Paging } from "@/server/domain/paging";
import type { CopySet, Role } from "@/server/domain/roles";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";

interface ListRequest extends Paging {
  session: string;
  /** Only the copy set with this H1 volume, which must exist. */
  h1?: string;
  /** Part of the ID of any of its volumes. */
  search?: string;
  sort?: Role | "size";
  descending?: boolean;
}

export function listCopySets({ engine }: ServiceContext, input: ListRequest) {
  const session = engine.sessions.named(input.session);
  const all =
    input.h1 === undefined ? inOrder(session, input.sort) : [copySetNamed(session, input.h1)];
  const search = input.search?.toUpperCase();
  const found = search
    ? all.filter(({ volumes }) => Object.values(volumes).some((id) => id.includes(search)))
    : all;
  const { rows, total } = pageOf(input.descending ? found.reverse() : found, input);
  return {
    session: session.name,
    roles: session.type.roles,
    rows: rows.map(({ volumes, sizeBytes }) => ({ h1: volumes.H1, volumes, sizeBytes })),
    total,
  };
}

export function copySetNamed(session: Session, h1: string): CopySet {
  const copySet = session.copySets.get(parseVolumeId(h1) ?? h1);
  if (!copySet) throw sessionMessages.noSuchCopySet(session.name, excerpt(h1));
  return copySet;
}

export function inOrder(session: Session, sort: Role | "size" = "H1"): CopySet[] {
  const key = (copySet: CopySet) =>
    sort === "size" ? copySet.sizeBytes : (copySet.volumes[sort] ?? "");
  return [...session.copySets.values()].sort((a, b) => {
    const [first, second] = key(a) === key(b) ? [a.volumes.H1, b.volumes.H1] : [key(a), key(b)];
    return first < second ? -1 : 1;
  });
}
