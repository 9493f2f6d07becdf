import { isLinked } from "@/simulator/faults";
import { isFailed } from "@/simulator/system";
import { startCopy } from "./data-flow";
import { holdPath, release } from "./holds";
import { FABRICS } from "./inventory";
import type { Ds, Lss, Path } from "./model";
import { isAccepted, losePath, pathBetween, suspend } from "./records";
import { refuse } from "./refusal";
import { raiseForPath } from "./traps";

const MAX_PORT_PAIRS = 8;
const MAX_TARGET_LSSS = 16;
const IDLE_DETECTION_MS = 600;

type PortPair = [string, string];

export function availablePorts(ds: Ds, source: Lss, target: Lss): PortPair[] {
  if (!isLinked(ds.world.faults, source, target)) return [];
  return FABRICS.flatMap((ports) =>
    ports.flatMap((local) => ports.map((remote): PortPair => [local, remote])),
  );
}

/** Replaces the port set and the option. Pairs that are running carry on. */
export function establishPath(
  ds: Ds,
  [source, target]: [Lss, Lss],
  ports: PortPair[],
  consistencyGroup: boolean,
) {
  if (source.format !== target.format) refuse("path", "One LSS is FB and the other is CKD.");
  if (ports.length > MAX_PORT_PAIRS) {
    refuse("limit", `An LSS pair has at most ${MAX_PORT_PAIRS} paths.`);
  }
  const others = [...source.paths.values()].filter(
    (path) => path.state !== "absent" && path.target !== target,
  );
  if (others.length >= MAX_TARGET_LSSS) {
    refuse("limit", `An LSS has paths to at most ${MAX_TARGET_LSSS} others.`);
  }
  const names = ports.map((pair) => pair.join(":"));
  if (new Set(names).size < names.length) refuse("path", "A port pair is named twice.");
  const available = availablePorts(ds, source, target).map((pair) => pair.join(":"));
  const unlinked = names.find((name) => !available.includes(name));
  if (unlinked) refuse("path", `There is no working link between the ports ${unlinked}.`);

  Object.assign(pathBetween(ds, source, target), { state: "established", ports, consistencyGroup });
}

export function removePath(ds: Ds, [source, target]: [Lss, Lss], force: boolean) {
  const path = source.paths.get(target);
  if (!path || path.state === "absent") refuse("path", "There is no such path.");
  if (path.pairs.size > 0 && !force) refuse("path", "Pairs still use the path.");
  for (const pair of path.pairs) suspend(ds, pair, "Internal Conditions Both");
  takeDown(path, "absent");
  path.consistencyGroup = false;
}

/** Hits every pair of the LSS pair. The secondaries are not told. */
export function freeze(ds: Ds, [source, target]: [Lss, Lss]) {
  const path = source.paths.get(target);
  if (!path || (path.state === "absent" && path.pairs.size === 0)) {
    refuse("path", "There is no path or pair between these LSSs.");
  }
  for (const pair of path.pairs) suspend(ds, pair, "Freeze");
  holdPath(ds, path);
  if (path.state === "established") takeDown(path, "frozen");
}

export function thaw(ds: Ds, [source, target]: [Lss, Lss]) {
  release(ds, source.paths.get(target)?.hold);
}

function takeDown(path: Path, state: "absent" | "frozen") {
  Object.assign(path, { state, ports: [], isDown: false, deadSince: undefined });
}

export function watchLinks(ds: Ds) {
  for (const path of ds.paths) {
    if (path.state !== "established" || isFailed(path.source.system)) continue;
    if (isLinked(ds.world.faults, path.source, path.target)) {
      path.deadSince = undefined;
      if (path.isDown) regainPath(ds, path);
    } else if (!path.isDown) {
      path.deadSince ??= Date.now();
      if (Date.now() - path.deadSince >= IDLE_DETECTION_MS) losePath(ds, path);
    }
  }
}

/** Global Copy resumes by itself after an outage. Metro Mirror never does. */
function regainPath(ds: Ds, path: Path) {
  path.isDown = false;
  raiseForPath(ds, path, 102);
  for (const pair of path.pairs) {
    const wasCutOff = pair.suspension?.reason === "Internal Conditions Both";
    if (wasCutOff && pair.options.type === "gcp" && pair.autoResync && isAccepted(pair)) {
      startCopy(ds, pair, pair.options);
    }
  }
}
