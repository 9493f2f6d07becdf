/** Finds every position that a session type's own commands lead to, by trying them. */
import { plan, validTransitions } from "@/server/domain/planning/plan";
import { withRig, type Rig } from "@/test/rig/rig";
import type { Subject } from "./subjects";

export interface Position {
  /** The commands that lead here. */
  path: string[];
  snapshot: Buffer;
  commands: string[];
  /** What each command would do from here, in words that are the same for any type. */
  plans: Record<string, string>;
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
function followHost(rig: Rig) {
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

function plansOf(rig: Rig) {
  const position = rig.session().position();
  const { route } = position.situation;
  const plans = validTransitions(position).map((transition) => {
    const steps = plan(position, transition).map((step) => ({ ...step, route: undefined }));
    return [transition.command, JSON.stringify([route.legs, route.recovered, steps])];
  });
  return Object.fromEntries(plans);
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
      positions.set(keyOf(rig), {
        path,
        snapshot: rig.snapshot(),
        commands: rig.validCommands(),
        plans: plansOf(rig),
      });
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
