import type { VolumeId } from "@/server/domain/ids";
import type { VolumeState } from "@/server/domain/kept-groups";
import type { Link } from "@/server/domain/session-types/definition";
import { endsAt, endsOf, unitsOf, type Side } from "@/server/domain/status/ends";
import { StepFailure, type Work } from "@/server/engine/steps/work";
import { groupName } from "./names";

export type Mirror = ReturnType<typeof mirrorOf>;
export type MirrorSide = Mirror["source"];

/** Both sides of a link as the arrays last showed them. A site has one system. */
export function mirrorOf(work: Work, link: Link) {
  const [first] = work.members.batches(link);
  if (!first) throw new StepFailure("The session has no copy sets.");
  const batch = first;
  const pairs = endsOf(batch, link, work.situation.arrays);

  function side(which: Side) {
    const isSource = which === "atSource";
    const [system, peer] = isSource ? [batch.source, batch.target] : [batch.target, batch.source];
    const [reading, ends] = [work.reading(system), endsAt(pairs, which)];
    const volume = (id: VolumeId): VolumeState => {
      const found = reading?.volumes?.get(id);
      if (!found) throw new StepFailure(`${system} does not list ${id}.`);
      return found;
    };
    return {
      ...{ which, system, peer, reading, ends, volume },
      ids: work.members.volumes(isSource ? link.from : link.to),
      units: unitsOf(ends, reading),
      /** A group that was taken over keeps its name. */
      group: ends.find(({ group }) => group)?.group ?? groupName(work.session, link),
      driver: () => work.driver(system).mirrorGroups,
    };
  }
  return { pairs, source: side("atSource"), target: side("atTarget") };
}

/** Calls an array only if there is something for it to do. */
export async function ifAny<Item>(items: Item[], call: (items: Item[]) => Promise<void>) {
  if (items.length > 0) await call(items);
}
