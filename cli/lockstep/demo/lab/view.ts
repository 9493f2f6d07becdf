/** What the Lab page shows. Each field is picked by name: the simulator's status has passwords. */
import { familyOf, lssId, type LssId, type SystemId } from "@/server/domain/ids";
import { remembered } from "@/server/domain/remembered";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import type { SimulatorStatus } from "@/simulator/control/client";
import { linkName } from "./messages";

export function labView({ engine }: ServiceContext, status: SimulatorStatus) {
  const sessions = engine.sessions.all();
  return {
    systems: status.systems.map(({ id, site, failed, muted }) => {
      return { id, site, failed, muted: muted.length > 0 };
    }),
    hosts: status.hosts.map(({ name, members, faults }) => ({
      name,
      members: members.map((one) => ({
        name: one,
        failed: faults.some(({ member }) => member === one),
      })),
    })),
    links: linksOf(sessions, status),
    dropsTraps: status.faults.dropTraps,
    faults: [...new Set(faultsOf(status))],
    held: status.held,
    applications: status.applications.map(({ volumes, state, stoppedBecause, lastWrite }) => {
      const [first = ""] = volumes;
      const uses = engine.sessions.usingVolume(first).flatMap((session) => {
        const role = session.roleOf(first);
        return role ? [{ session: session.name, role }] : [];
      });
      return { first, volumes: volumes.length, uses, state, stoppedBecause, lastWrite };
    }),
  };
}

interface Link {
  systems: [SystemId, SystemId];
  sessions: Set<string>;
  /** On DS systems, the names of the sessions that mirror from each LSS. */
  users: Map<LssId, string[]>;
}

/** The pairs of systems that sessions mirror between, with the LSSs at their sources. */
function linksOf(sessions: Session[], { faults }: SimulatorStatus) {
  const keyOf = (systems: SystemId[]) => systems.toSorted().join();
  const links = new Map<string, Link>();
  for (const { name, type, members } of sessions) {
    const mirrors = type.rolePairs.filter(({ kind, to }) => kind !== "FC" && !to.startsWith("J"));
    for (const { source, target, lssPairs } of mirrors.flatMap((pair) => members.batches(pair))) {
      const link = remembered(links, keyOf([source, target]), (): Link => {
        return { systems: [source, target], sessions: new Set(), users: new Map() };
      });
      link.sessions.add(name);
      for (const lss of familyOf(source) === "ds" ? lssPairs : []) {
        remembered(link.users, lss.source, (): string[] => []).push(name);
      }
    }
  }
  return [...links].map(([key, { systems, sessions, users }]) => {
    const cuts = faults.cuts.filter((cut) => keyOf(cut.systems) === key);
    return {
      systems,
      sessions: [...sessions],
      lsss: [...users].map(([id, names]) => ({ id, sessions: [...new Set(names)] })),
      isCut: cuts.some(({ lss }) => lss === undefined),
      isPartlyCut: cuts.some(({ lss }) => lss !== undefined),
      mibPerSecond: faults.limits.find((limit) => keyOf(limit.systems) === key)?.mibPerSecond,
    };
  });
}

/** Includes those that only `lockstep sim` can cause, since Heal ends them too. */
function* faultsOf({ systems, hosts, faults, hung }: SimulatorStatus): Generator<string> {
  for (const { id, failed, muted, locked } of systems) {
    if (failed) yield `${id} has no power.`;
    if (muted.length > 0)
      yield `${muted.length > 1 ? "Management" : "A console"} of ${id} is muted.`;
    if (locked) yield `The account of ${id} is locked.`;
  }
  for (const { name, failed, muted, faults } of hosts) {
    if (failed || muted) yield `The host ${name} ${failed ? "has no power" : "is muted"}.`;
    for (const { member, at } of faults) yield `${member} of ${name} fails every ${at}.`;
  }
  for (const { systems, lss } of faults.cuts) {
    const number = lss?.toString(16).toUpperCase().padStart(2, "0");
    yield `The ${linkName(systems, number && lssId(systems[0], number))} is cut.`;
  }
  for (const { systems, mibPerSecond } of faults.limits) {
    yield `The ${linkName(systems)} is limited to ${mibPerSecond} MiB/s.`;
  }
  if (faults.dropTraps) yield "SNMP traps are dropped.";
  for (const { ms, command } of faults.delays) {
    yield `Replies to ${command ?? "commands"} are delayed by ${ms} ms.`;
  }
  for (const { command, effect } of faults.commands) {
    yield `A coming ${command} will ${effect === "hang" ? "hang" : "lose its reply"}.`;
  }
  for (const { system, command } of hung) {
    const { failed, muted = [] } = systems.find(({ id }) => id === system) ?? {};
    if (!failed && muted.length === 0) yield `${command} hangs on ${system}.`;
  }
  if (faults.journalSteps !== undefined) yield "Global Mirror stalls in its next group.";
}
