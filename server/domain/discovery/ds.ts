/** A DS array lists only pairs, so copy sets are pieced together from where one leads to the next. */
import { lssOf, numberOf, systemOf, type VolumeId } from "@/server/domain/ids";
import type { Mirror } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import type { RoleVolumes } from "@/server/domain/roles";
import { hex } from "@/server/domain/words";
import type { Work } from "@/server/domain/work";
import { partlyOthers, unheard, worse, type Estate, type Flow, type Found } from "./found";

interface Index {
  /** The pairs that no session holds, by source. */
  pairs: Map<VolumeId, Mirror>;
  /** The Global Mirror session that each volume is in. */
  numbers: Map<VolumeId, number>;
  /** By source. */
  journals: Map<VolumeId, VolumeId>;
}

function* indexOf({ readings, isHeld }: Estate): Work<Index> {
  const index: Index = { pairs: new Map(), numbers: new Map(), journals: new Map() };
  for (const { asSource, members, flashes } of readings.values()) {
    for (const pair of asSource.values()) {
      const isOurs = isHeld(pair.source) && isHeld(pair.target);
      // Only a failover gives a volume a second pair, and that one is suspended.
      if (!isOurs && !index.pairs.get(pair.source)?.stop) index.pairs.set(pair.source, pair);
      yield;
    }
    for (const { number, volumes } of members) {
      for (const volume of volumes.keys()) index.numbers.set(volume, number);
      yield;
    }
    for (const { source, target, recording, backgroundCopy } of flashes.values()) {
      // A practice copy can record changes too, but a journal never copies in the background.
      if (recording && (!backgroundCopy || !index.journals.has(source))) {
        index.journals.set(source, target);
      }
      yield;
    }
  }
  return index;
}

function flowOf({ readings }: Estate, pair: Mirror): Flow {
  const atTarget = readings.get(systemOf(pair.target))?.asTarget.get(pair.target);
  const isTargetGone = readings.has(systemOf(pair.target)) && atTarget?.source !== pair.source;
  if (pair.stop || atTarget?.stop || isTargetGone) return "Stopped";
  return (pair.synchronous ? pair.state === "synced" : pair.firstPassDone)
    ? "Running"
    : "Catching up";
}

/** The Global Mirror pair that a Metro Mirror pair's target feeds. */
function onwardFrom({ pairs, numbers }: Index, { synchronous, target }: Mirror) {
  const next = synchronous && numbers.has(target) ? pairs.get(target) : undefined;
  return next?.synchronous ? undefined : next;
}

/** The copy set that starts with `first`, as a group of one. */
function follow(estate: Estate, index: Index, first: Mirror) {
  const onward = onwardFrom(index, first);
  const last = onward ?? first;
  const group = last.synchronous ? undefined : index.numbers.get(last.source);
  const journal = group === undefined ? undefined : index.journals.get(last.target);
  const volumes: RoleVolumes = { H1: first.source, H2: first.target };
  if (onward) volumes.H3 = onward.target;
  if (journal) volumes[onward ? "J3" : "J2"] = journal;

  const systems = [first.source, first.target, onward?.target ?? []].flat().map(systemOf);
  const silent = systems.find((system) => !estate.readings.has(system));
  const lacksJournal = group !== undefined && !journal;
  const lsss = [first.source, first.target].map((volume) => numberOf(lssOf(volume)));
  const plain = first.synchronous ? "metro" : "copy";
  const found: Found = {
    kind: onward ? "cascade" : group === undefined ? plain : "global",
    name:
      group === undefined ? `LSS ${lsss.join(" to ")}` : `Global Mirror session ${hex(group, 2)}`,
    systems,
    copySets: [],
    flow: worse(flowOf(estate, first), flowOf(estate, last)),
    obstacle: silent ? unheard(silent) : lacksJournal ? `${last.target} has no journal.` : null,
    group,
  };
  return { found, volumes };
}

/** The system on which Global Mirror's sources are. */
export const groupSystemOf = ({ systems }: Found) => systems.at(-2) ?? "";

/** Why these are not the whole of their Global Mirror session on each of their source arrays. */
export function partOfSession(chosen: Found[], { readings }: Estate): string | null {
  const group = chosen[0]?.group;
  const inSession = [...new Set(chosen.map(groupSystemOf))]
    .flatMap((system) => readings.get(system)?.members ?? [])
    .reduce((sum, { number, volumes }) => sum + (number === group ? volumes.size : 0), 0);
  const others = inSession - chosen.reduce((sum, { copySets }) => sum + copySets.length, 0);
  return others > 0 ? partlyOthers(others) : null;
}

/** Metro Mirror and Global Copy by LSS pair, which is what a freeze stops, and the rest by session. */
export function* findOnDs(estate: Estate): Work<Found[]> {
  const index = yield* indexOf(estate);
  const cascaded = new Set<Mirror | undefined>();
  for (const pair of index.pairs.values()) {
    cascaded.add(onwardFrom(index, pair));
    yield;
  }
  const groups = new Map<string, Found>();
  for (const pair of index.pairs.values()) {
    if (cascaded.has(pair)) continue;
    const { found, volumes } = follow(estate, index, pair);
    const group = remembered(
      groups,
      [found.kind, found.name, ...found.systems].join(),
      () => found,
    );
    group.copySets.push(volumes);
    group.flow = worse(group.flow, found.flow);
    group.obstacle ??= found.obstacle;
    yield;
  }
  return [...groups.values()];
}
