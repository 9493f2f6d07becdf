import { z } from "zod";
import { systemOf } from "@/server/domain/ids";
import { pathMessages } from "@/server/domain/messages/paths";
import { pageOf, searchText, sortedPaging } from "@/server/domain/paging";
import { healthOf, PATH_STATES } from "@/server/domain/paths/health";
import { portPairKey } from "@/server/domain/paths/ports";
import { lssPairKey, type LssPair } from "@/server/domain/storage";
import { dsSystemIdInput, lssIdInput } from "@/server/domain/storage-input";
import { asRefusal } from "@/server/engine/arrays";
import type { Engine } from "@/server/engine/engine";
import type { ServiceContext } from "@/server/services/context";
import { requireSystems } from "@/server/services/storage/systems";
import { pathUses, type PathUse } from "./uses";

export const lssPairInput = z.object({ source: lssIdInput, target: lssIdInput });

export const listPathsInput = sortedPaging(["state", "source", "target"]).extend({
  ...lssPairInput.partial().shape,
  /** At either end. */
  system: dsSystemIdInput.optional(),
  state: z.enum(PATH_STATES).optional(),
  search: searchText,
});

export type PathView = ReturnType<typeof describePath>;

export function describePath({ arrays, paths }: Engine, lssPair: LssPair, use?: PathUse) {
  const { source, target } = lssPair;
  const system = systemOf(source);
  const known = paths.known(lssPair);
  const health = healthOf({
    heard: arrays.reading(system) !== null,
    seen: paths.lastSeen(system).get(lssPairKey(lssPair)),
    needed: use !== undefined,
    remembered: known?.ports ?? [],
  });
  return {
    source,
    target,
    ...health,
    /** The age of what is said, if the source is silent. Null if it has not been heard at all. */
    lastHeardAt: health.state === "unknown" ? arrays.health(system).lastHeardAt : null,
    sessions: [...(use?.sessions ?? [])],
    /** Lockstep chose the ports itself. */
    automatic: known?.automatic ?? false,
    /** The ports that a Start would give it instead. */
    pairing: paths.pairing(lssPair) ?? null,
    /** Lockstep has a connection to both ends, without which it cannot change the path. */
    managed: arrays.watch(systemOf(target)) !== undefined,
  };
}

function allPaths(engine: Engine): PathView[] {
  const uses = pathUses(engine);
  const seen = engine.arrays.systems.flatMap((system) => [...engine.paths.lastSeen(system)]);
  const lssPairs = new Map<string, LssPair>([...seen, ...uses]);
  return [...lssPairs].map(([key, lssPair]) => describePath(engine, lssPair, uses.get(key)));
}

const SORT_KEYS = {
  state: (path: PathView) => `${PATH_STATES.indexOf(path.state)} ${lssPairKey(path)}`,
  source: lssPairKey,
  target: ({ source, target }: PathView) => `${target} ${source}`,
};

const textOf = (path: PathView) =>
  [path.source, path.target, ...path.ports.map(portPairKey), ...path.sessions].join("\n");

export async function listPaths(context: ServiceContext, input: z.output<typeof listPathsInput>) {
  const { source, target, system, state, search = "", sort = "state", descending } = input;
  // A path may lead to a system that was never added, so any target can be asked for.
  await requireSystems(
    context,
    [source && systemOf(source), system].flatMap((id) => id ?? []),
  );
  const keyOf = SORT_KEYS[sort];
  const paths = allPaths(context.engine)
    .filter(
      (path) =>
        path.source === (source ?? path.source) &&
        path.target === (target ?? path.target) &&
        path.state === (state ?? path.state) &&
        (!system || [path.source, path.target].map(systemOf).includes(system)) &&
        textOf(path).toLowerCase().includes(search.toLowerCase()),
    )
    .sort((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1));
  return pageOf(descending ? paths.reverse() : paths, input);
}

export async function requireLssPair(context: ServiceContext, { source, target }: LssPair) {
  if (source === target) throw pathMessages.sameLss().at("target");
  await requireSystems(context, [source, target].map(systemOf));
}

/** The port pairs that a working link joins, as the source system sees them now. */
export async function availablePorts(context: ServiceContext, lssPair: LssPair) {
  await requireLssPair(context, lssPair);
  const { arrays } = context.engine;
  return asRefusal(() => arrays.driver(systemOf(lssPair.source)).paths.availablePorts(lssPair));
}
