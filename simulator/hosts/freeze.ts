/** The hardened freeze: a host freezes a mirror by itself, with no word from the server. */
import type { Ds, Primary, Reason } from "@/simulator/ds/model";
import { freeze, thaw } from "@/simulator/ds/paths";
import { isFailed } from "@/simulator/system";
import { isHeld, writersOf, type Config } from "./model";

const ORDERED: (Reason | undefined)[] = ["Host Source", "Freeze"];

/** The pairs that a fault has stopped since the arrays last raised their alerts. */
export const newlyStopped = (ds: Ds) =>
  [...ds.unreported.values()].flat().filter((pair) => !ORDERED.includes(pair.suspension?.reason));

export function mustFreeze(config: Config, stopped: Primary[]) {
  if (!config.freeze || config.frozeAt || isHeld(config)) return false;
  if (!writersOf(config).some(({ isLoaded, on }) => isLoaded && on === "source")) return false;
  return stopped.some(({ volume, peer }) => config.pairs.get(volume.id) === peer.id);
}

/** No write has got past it: it is mirroring, or has been held ever since it stopped. */
const isInTime = ({ state, suspension, path: { hold } }: Primary) =>
  state === "Full Duplex" ||
  (!!suspension && !!hold && suspension.at >= hold.record.start && hold.until > Date.now());

/** Freezes what the host can reach, but vouches only for a freeze of every pair, in time. */
export function freezeMirror(ds: Ds, config: Config) {
  const pairs = [...config.pairs].flatMap(
    ([source, target]) =>
      ds.volumes.get(source)?.primaries.find(({ peer }) => peer.id === target) ?? [],
  );
  const reached = pairs.filter(({ volume }) => !isFailed(volume.lss.system));
  const wasInTime = reached.length === config.pairs.size && reached.every(isInTime);
  const paths = [...new Set(reached.map(({ path }) => path))];
  for (const { source, target } of paths) freeze(ds, [source, target]);
  if (wasInTime && paths.every(({ hold }) => hold)) config.frozeAt = Date.now();
  if (config.freeze === "hold") return;
  for (const { source, target } of paths) thaw(ds, [source, target]);
}
