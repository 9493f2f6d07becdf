/** An array replaces a path's whole port set, so each change is made to a fresh reading of it. */
import type { z } from "zod";
import { lssOf, systemOf } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import { pathMessages, pathNamed } from "@/server/domain/messages/paths";
import { portPairsInput } from "@/server/domain/paths/input";
import { distinctPorts, hasPortPair, MAX_PORT_PAIRS, samePorts } from "@/server/domain/paths/ports";
import { isRunning } from "@/server/domain/status/records";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import type { PathDriver } from "@/server/drivers/contract";
import { asRefusal } from "@/server/engine/arrays";
import type { Engine } from "@/server/engine/engine";
import { audited } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { describePath, lssPairInput, requireLssPair, type PathView } from "./list";
import { pathUses, type PathUse } from "./uses";

export const changePathInput = lssPairInput.extend({
  add: portPairsInput.default([]),
  remove: portPairsInput.default([]),
});

interface Editing {
  engine: Engine;
  driver: PathDriver;
  path: PathView;
  use: PathUse | undefined;
}

const without = (ports: readonly PortPair[], others: readonly PortPair[]) =>
  distinctPorts(ports).filter((one) => !hasPortPair(others, one));

/** Adds and removes port pairs in one step, and keeps the rest. It makes the path if need be. */
export const changePath = (context: ServiceContext, input: z.output<typeof changePathInput>) =>
  edit(context, input, "Change", async (editing) => {
    const { path, driver } = editing;
    const { add, remove } = input;
    if (add.length + remove.length === 0) throw pathMessages.nothingAsked();
    const both = add.filter((one) => hasPortPair(remove, one));
    if (both.length > 0) throw pathMessages.addedAndRemoved(both);
    if (add.length === 0) requirePath(editing);
    const absent = without(remove, path.ports);
    if (absent.length > 0) throw pathMessages.noSuchPorts(path, absent, path.ports);

    const wanted = without([...path.ports, ...add], remove);
    if (wanted.length > MAX_PORT_PAIRS) {
      throw pathMessages.tooManyPorts(path, wanted.length, MAX_PORT_PAIRS);
    }
    if (path.state === "missing" && add.length === 0) return forget(editing, remove);
    if (wanted.length === 0) return takeDown(editing);
    if (path.state !== "missing" && samePorts(wanted, path.ports)) {
      return [pathMessages.unchanged(path, add)];
    }
    if (add.length > 0) {
      const linked = await driver.availablePorts(path);
      const unlinked = without(add, linked);
      if (unlinked.length > 0) throw pathMessages.notLinked(unlinked, linked);
    }
    const warnings = await carryOut(editing, wanted, () => driver.establish(path, wanted));
    const done =
      add.length > 0
        ? pathMessages.established(path, wanted)
        : pathMessages.portsRemoved(path, remove, wanted);
    return [done, ...warnings];
  });

/** Removes a path with all its ports. */
export const removePath = (context: ServiceContext, lssPair: LssPair) =>
  edit(context, lssPair, "Remove", async (editing) => {
    requirePath(editing);
    const { path } = editing;
    return path.state === "missing" ? forget(editing, path.ports) : takeDown(editing);
  });

function edit(
  context: ServiceContext,
  lssPair: LssPair,
  verb: string,
  work: (editing: Editing) => Promise<Message[]>,
) {
  const { engine } = context;
  const [system, key] = [systemOf(lssPair.source), lssPairKey(lssPair)];
  const action = `${verb} the ${pathNamed(lssPair)}`;
  return audited(context, { needs: "operate", action, changes: "storage" }, async () => {
    await requireLssPair(context, lssPair);
    const messages = await engine.paths.turns.run([key], () =>
      asRefusal(async () => {
        await engine.arrays.refresh([system]);
        const driver = engine.arrays.driver(system).paths;
        const use = pathUses(engine).get(key);
        return work({ engine, driver, use, path: describePath(engine, lssPair, use) });
      }),
    );
    return { messages };
  });
}

function requirePath({ path }: Editing) {
  if (path.state === "missing" && path.ports.length === 0) throw pathMessages.noSuchPath(path);
}

/** A freeze has removed the path already, so only what Start would rebuild is changed. */
function forget({ engine, path }: Editing, ports: PortPair[]): Message[] {
  const left = without(path.ports, ports);
  engine.paths.remember([{ ...path, ports: left }]);
  return [pathMessages.forgotten(path, ports), ...againstPairing(path, left)];
}

async function takeDown(editing: Editing): Promise<Message[]> {
  const { engine, driver, path, use } = editing;
  const mirrors = engine.arrays.reading(systemOf(path.source))?.asSource.values() ?? [];
  const running = [...mirrors].filter(
    (pair) =>
      isRunning(pair) && lssOf(pair.source) === path.source && lssOf(pair.target) === path.target,
  );
  if (running.length > 0) throw pathMessages.carriesPairs(path, running.length, path.sessions);
  if (use?.masters.size) throw pathMessages.controlsGlobalMirror(path, [...use.masters]);
  await carryOut(editing, [], () => driver.remove(path));
  return [pathMessages.removed(path)];
}

/** Sends a change, reads what came of it, and answers any warnings. */
async function carryOut({ engine, path }: Editing, ports: PortPair[], send: () => Promise<void>) {
  const system = systemOf(path.source);
  await send().finally(() => engine.arrays.refresh([system]));
  // Only now, since a poll that was already under way would bring the old ports back.
  const automatic = path.automatic && samePorts(ports, path.ports);
  engine.paths.remember([{ ...path, ports, automatic }]);
  const shown = engine.arrays.reading(system)?.paths.get(lssPairKey(path))?.ports ?? [];
  const failed = without(
    ports,
    shown.filter(({ up }) => up),
  );
  return [
    ...(failed.length > 0 ? [pathMessages.notWorking(failed)] : []),
    ...againstPairing(path, ports),
  ];
}

const againstPairing = ({ pairing }: PathView, ports: PortPair[]) =>
  pairing && !samePorts(pairing, ports) ? [pathMessages.againstPairing(pairing)] : [];
