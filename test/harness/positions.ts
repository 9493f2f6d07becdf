/** Finds every position that a session type's own commands lead to, by trying them. */
import { withRig, type Rig } from "@/test/rig/rig";
import type { Subject } from "./subjects";

export interface Position {
  /** The commands that lead here. */
  path: string[];
  snapshot: Buffer;
  commands: string[];
}

/** Waits until the session has done all that it will do by itself. */
export async function cameToRest(rig: Rig) {
  const isAtRest = () => {
    const { busy, waiting, freezing, runtime, route } = rig.session();
    if (busy || waiting || freezing) return false;
    const onlyCopies = route.legs.every(({ kind }) => kind === "GC");
    return runtime.state !== "Preparing" || onlyCopies || runtime.startedBy?.startsWith("StartGC");
  };
  await rig.finish(rig.engine.withFreshReadings(rig.session(), () => undefined));
  if (await rig.clock.until(isAtRest, 120)) {
    // Hosts are told of a change a moment after it.
    if (rig.engine.hosts.all().length > 0) await rig.clock.pass(3);
    return;
  }
  throw new Error(`It stays ${rig.standing()}: ${rig.view().statusReason}`);
}

/** The operator moves the application to wherever the session says that it runs. */
export function followHost(rig: Rig) {
  const volumes = rig.volumes(rig.view().activeHost);
  const running = rig.sim
    .status({ objects: false })
    .applications.filter(({ state }) => state !== "stopped");
  if (running.some((application) => application.volumes.join() === volumes.join())) return;
  rig.sim.quiesce();
  rig.write(rig.view().activeHost);
}

function keyOf(rig: Rig) {
  const { route, state, enabled, startedBy } = rig.session().runtime;
  return [route, state, enabled, startedBy, rig.validCommands()].join();
}

export async function explore({ name, type, family, options, ...subject }: Subject) {
  const estate = subject.estate({ copySeconds: 1 });
  const positions = new Map<string, Position>();
  const visit = (from: object, path: string[], move: (rig: Rig) => Promise<unknown>) =>
    withRig(from, async (rig) => {
      await move(rig);
      await cameToRest(rig);
      followHost(rig);
      await rig.clock.pass(2);
      if (positions.has(keyOf(rig))) return;
      rig.engine.recorder.checkpoint(rig.session());
      await rig.engine.recorder.flushed();
      positions.set(keyOf(rig), { path, snapshot: rig.snapshot(), commands: rig.validCommands() });
    }).catch((cause: unknown) => {
      throw new Error(`${name}: ${path.join(", ")}: ${String(cause)}`, { cause });
    });

  await visit({ estate }, [], (rig) => rig.create(type.code, { family, options }));
  for (const { path, snapshot, commands } of positions.values()) {
    for (const command of commands) {
      await visit(snapshot, [...path, command], (rig) => rig.command(command));
    }
  }
  return [...positions.values()];
}
