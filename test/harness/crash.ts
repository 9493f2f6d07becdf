/** Cuts one command short at every point where it stores or sends something. */
import { deepStrictEqual, ok } from "node:assert";
import { withRig, type Rig } from "@/test/rig/rig";
import { isChange } from "@/test/rig/wire";
import { checkCopy, objectsOn } from "./objects";
import { cameToRest, type Position } from "./positions";

/** Strikes when `reached`, which counts the points that a command passes, says so. */
type Mishap = (rig: Rig, reached: () => boolean) => void;

/** Each step is stored before and after it, so this covers both sides of every step. */
const kill: Mishap = (rig, reached) => {
  const maybeKill = () => void (rig.isRunning && reached() && rig.kill());
  rig.onWrite = maybeKill;
  rig.tap = async (line, send) => {
    const answer = await send(line);
    if (isChange(line)) maybeKill();
    return answer;
  };
};

const loseReply: Mishap = (rig, reached) => {
  rig.tap = async (line, send) => {
    const answer = await send(line);
    return isChange(line) && reached() ? null : answer;
  };
};

/** The array acts on only the first pair of a command, and the connection drops. */
const cutShort: Mishap = (rig, reached) => {
  rig.tap = async (line, send) => {
    const [, head] = /^(.*? \w{2,4}:\w{2,4}) \w{2,4}:\w{2,4}/.exec(line) ?? [];
    if (!head || !isChange(line) || !reached()) return send(line);
    await send(head);
    return null;
  };
};

const MISHAPS = { kill, loseReply, cutShort };

function outcomeOf(rig: Rig) {
  const { state, recoverable, activeHost } = rig.view();
  return { state, verdict: recoverable.verdict, activeHost, objects: objectsOn(rig) };
}

function checkSafety(rig: Rig) {
  const { held, holds, applications } = rig.sim.status({ objects: false });
  deepStrictEqual(held, [], "Host writes are still held.");
  ok(!holds.some(({ releasedBy }) => releasedBy === "timer"), "A hold was left to the timer.");
  ok(!applications.some(({ state }) => state === "held"), "An application is still quiesced.");
  const { route } = rig.session();
  if (rig.view().recoverable.verdict !== "Yes") return;
  for (const role of route.copies) {
    ok(
      checkCopy(rig, role)?.consistent ?? true,
      `Recoverable is Yes, but ${role} is inconsistent.`,
    );
  }
}

/** Gives the outcome, or null if the command has fewer points than `point`. */
function trial(snapshot: Buffer, command: string, mishap: Mishap, point: number) {
  return withRig(snapshot, async (rig) => {
    await cameToRest(rig);
    const before = rig.session().latest?.id;
    let passed = 0;
    mishap(rig, () => ++passed === point);
    await rig.command(command);
    await rig.clock.until(
      () => !rig.isRunning || !(rig.session().waiting ?? rig.session().busy),
      60,
    );
    if (passed < point) return null;
    passed = point;

    if (!rig.isRunning) {
      await rig.clock.pass(1);
      await rig.boot();
      // What was stored first was not the command, so it was never accepted.
      if (rig.session().latest?.id === before) await rig.command(command);
    }
    await cameToRest(rig);
    await rig.clock.pass(3);
    deepStrictEqual(rig.session().latest?.state, "done", rig.view().statusReason);
    checkSafety(rig);
    if (command === "HyperSwap") {
      const { state, volumes } = rig.sim.status({ objects: false }).applications.at(-1);
      deepStrictEqual([state, volumes], ["writing", rig.volumes(rig.view().activeHost)]);
    }
    return outcomeOf(rig);
  });
}

/**
 * However it is interrupted, a command must end as it does when left alone: in the same state,
 * with the same verdict, and with the same objects on the arrays. With a `stride`, only every so many
 * points are tried. Gives the number of trials.
 */
export async function interruptEverywhere(
  { snapshot, path }: Position,
  command: string,
  stride = 1,
) {
  const expected = await trial(snapshot, command, () => undefined, 0);
  let trials = 0;
  for (const [name, mishap] of Object.entries(MISHAPS)) {
    for (let point = 1; ; point += stride, trials++) {
      try {
        const outcome = await trial(snapshot, command, mishap, point);
        if (!outcome) break;
        deepStrictEqual(outcome, expected);
      } catch (cause) {
        const where = `${[...path, command].join(", ")}; ${name} at point ${point}`;
        throw new Error(`${where}: ${String(cause)}`, { cause });
      }
    }
  }
  return trials;
}

/** Each command from the first position that offers it or, with `everywhere`, from them all. */
export function movesIn(positions: Position[], everywhere = false) {
  const all = positions.flatMap((position) =>
    position.commands.map((command) => ({ position, command })),
  );
  return all.filter(
    ({ command }, index) => everywhere || all.findIndex((one) => one.command === command) === index,
  );
}
