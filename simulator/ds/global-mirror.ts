/** Global Mirror's sessions and masters, as commands change them. */
import { advance, beginGroup, endGroup } from "./groups";
import type { Ds, DsArray, Lss, Master, Tuning, Volume } from "./model";
import { isUsable } from "./records";
import { refuse } from "./refusal";
import { raiseForMaster } from "./traps";

const MAX_ARRAYS = 8;

type Subordinates = Master["subordinates"];

export const mastersOn = (ds: Ds, array: DsArray) =>
  [...ds.masters].filter(({ lss }) => lss.array === array);

/** The master that a session on this array answers to, here or elsewhere. */
export const masterOver = (ds: Ds, array: DsArray, session: number) =>
  mastersOn(ds, array).find((master) => master.session === session) ??
  array.subordinateTo.get(session);

export function openSession(lss: Lss, number: number, volumes: Volume[]) {
  if (lss.session) refuse("session", "The LSS already has a session.");
  requireWithin(lss, volumes);
  lss.session = { number, members: new Map(volumes.map((volume) => [volume, "Join Pending"])) };
}

export function addToSession(lss: Lss, number: number, volumes: Volume[]) {
  const { members } = requireSession(lss, number);
  requireWithin(lss, volumes);
  for (const volume of volumes) {
    if (members.get(volume) === "Remove Pending") members.set(volume, "Active");
    else if (!members.has(volume)) members.set(volume, "Join Pending");
  }
}

export function removeFromSession(ds: Ds, lss: Lss, number: number, volumes: Volume[]) {
  const { members } = requireSession(lss, number);
  if (volumes.some((volume) => !members.has(volume))) {
    refuse("session", "A volume is not in the session.");
  }
  const forming = masterOver(ds, lss.array, number)?.forming?.members ?? [];
  const busy = new Set(forming.map(({ pair }) => pair.volume).filter((v) => v.lss === lss));
  for (const volume of volumes) {
    if (busy.has(volume)) members.set(volume, "Remove Pending");
    else members.delete(volume);
  }
}

export function closeSession(ds: Ds, lss: Lss, number: number) {
  if (requireSession(lss, number).members.size > 0) refuse("session", "The session has volumes.");
  if (mastersOn(ds, lss.array).some((master) => master.lss === lss)) {
    refuse("session", "The LSS is the master of a Global Mirror that has not been ended.");
  }
  lss.session = undefined;
}

export function startMaster(
  ds: Ds,
  lss: Lss,
  session: number,
  tuning: Tuning,
  subordinates: Subordinates,
) {
  requireSession(lss, session);
  const arrays = [lss.array, ...subordinates.map(({ to }) => to.array)];
  if (new Set(arrays).size < arrays.length) refuse("session", "A storage image is named twice.");
  if (arrays.length > MAX_ARRAYS) refuse("limit", `A session spans at most ${MAX_ARRAYS} images.`);
  const taken = arrays.find((array) => masterOver(ds, array, session));
  if (taken)
    refuse("session", `Global Mirror is already started for the session on ${taken.image}.`);
  const limit = lss.array.type === "ds8000" ? 32 : 1;
  if (mastersOn(ds, lss.array).length >= limit) {
    refuse("limit", `The storage image is already the master of ${limit} of ${limit} sessions.`);
  }
  const unreachable = subordinates.find(({ from, to }) => !isUsable(ds, from.paths.get(to)));
  if (unreachable) refuse("path", `There is no control path to ${unreachable.to.array.image}.`);

  const master: Master = {
    lss,
    session,
    state: "Running",
    pauseWithSecondary: false,
    tuning,
    subordinates,
    nextGroupAt: 0,
    successes: 0,
    failures: 0,
    failuresSinceSuccess: 0,
  };
  ds.masters.add(master);
  for (const { to } of subordinates) to.array.subordinateTo.set(session, master);
  beginGroup(ds, master);
}

/** The master of a session, which takes commands only through the LSS that started it. */
export function requireMaster(ds: Ds, lss: Lss, session: number, named: Subordinates): Master {
  const master = [...ds.masters].find((other) => other.lss === lss && other.session === session);
  if (!master) refuse("session", "The LSS is not the master of that Global Mirror session.");
  const isKnown = ({ from, to }: Subordinates[number]) =>
    master.subordinates.some((other) => other.from === from && other.to === to);
  if (named.length > 0 && (named.length !== master.subordinates.length || !named.every(isKnown))) {
    refuse("session", "The subordinates are not those that the session was started with.");
  }
  return master;
}

export function pauseMaster(ds: Ds, master: Master, withSecondary: boolean) {
  if (master.state === "Paused") return;
  master.state = master.forming || withSecondary ? "Pause in Progress" : "Paused";
  master.pauseWithSecondary = withSecondary;
  if (withSecondary && !master.forming) beginGroup(ds, master);
}

export function resumeMaster(ds: Ds, master: Master, tuning: Tuning) {
  if (master.state !== "Paused") refuse("session", `Global Mirror is ${master.state}, not Paused.`);
  master.state = "Running";
  master.tuning = tuning;
  beginGroup(ds, master);
}

/** Without `force`, journal steps in hand are finished, and every subordinate must be told. */
export function endMaster(ds: Ds, master: Master, force: boolean) {
  const reachable = master.subordinates.filter(({ from, to }) => isUsable(ds, from.paths.get(to)));
  if (reachable.length < master.subordinates.length && !force) {
    refuse("path", "A subordinate cannot be reached, and -force was not given.");
  }
  if (!force && master.forming?.steps) advance(ds, master, master.forming, Infinity);
  endGroup(master, 0);
  ds.masters.delete(master);
  for (const { to } of reachable) {
    const { subordinateTo } = to.array;
    if (subordinateTo.get(master.session) === master) subordinateTo.delete(master.session);
  }
  raiseForMaster(ds, master, 214);
}

/** The master of a subordinate that was ended without it, or that it cannot reach. */
export function lostMasterOf(ds: Ds, array: DsArray, session: number): Master | undefined {
  const master = array.subordinateTo.get(session);
  const control = master?.subordinates.find(({ to }) => to.array === array);
  if (!master || !control) return undefined;
  const isInTouch = ds.masters.has(master) && isUsable(ds, control.from.paths.get(control.to));
  return isInTouch ? undefined : master;
}

function requireSession(lss: Lss, number: number) {
  if (lss.session?.number !== number) refuse("session", "The LSS has no such session.");
  return lss.session;
}

function requireWithin(lss: Lss, volumes: Volume[]) {
  if (volumes.some((volume) => volume.lss !== lss)) refuse("volume", "A volume is in another LSS.");
}
