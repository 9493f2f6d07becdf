/** Seeded runs of random commands and faults under a writing application. */
import { deepStrictEqual, equal, ok } from "node:assert";
import { OPTIONS } from "@/server/domain/session-types/options";
import { withRig, type Rig } from "@/test/rig/rig";
import type { Tap } from "@/test/rig/wire";
import { Dice } from "./dice";
import { heal, MOVES } from "./moves";
import { objectsOn } from "./objects";
import { cameToRest } from "./positions";
import { subjectNamed, SUBJECTS } from "./subjects";
import { HOLD_SECONDS, Trial } from "./trial";

const MOVES_PER_RUN = 30;
const VARIED_OPTIONS = [
  "aftersuspend",
  "reflash",
  "dsinc",
  "dspers",
  "dsnocpy",
  "svcinc",
  "onConfigErrorHS",
  "onPlannedErrorHS",
  "onUnplannedErrorHS",
];

/** Whatever has happened, a Start protects the data again, and Terminate leaves nothing. */
async function findWayOut(trial: Trial) {
  const { rig } = trial;
  await heal(trial);
  await trial.look();
  await rig.clock.until(() => !rig.session().busy, 120);
  const start = rig.validCommands().find((label) => /^(Start |Flash$|Create)/.test(label));
  ok(start, `Nothing leads out of ${rig.standing()}.`);
  if (!rig.session().runtime.leftovers) {
    let failure = await trial.issue(start);
    if (failure?.includes("Remove the copy sets that have no pair")) {
      const [{ kept }] = rig.session().survey.legs;
      const paired = new Set(kept.source.ends.map(({ volume }) => volume));
      const unpaired = rig
        .session()
        .members.sets.filter(({ volumes }) => !paired.has(volumes[kept.leg.from]));
      await rig.remove(unpaired.map(({ volumes }) => volumes.H1));
      failure = await trial.issue(start);
    }
    equal(failure, undefined);
    await cameToRest(rig);
    const onlyCopies = rig.session().route.legs.some(({ kind }) => kind === "GC");
    if (!onlyCopies) equal(rig.view().recoverable.verdict, "Yes", rig.view().statusReason);
  }
  for (const { name } of rig.session().survey.snapshots?.groups ?? []) {
    await rig.finish(
      rig.engine.changeSnapshotGroup(rig.session(), name, "delete", { user: "tester" }),
    );
  }
  if (!rig.session().isDefined || rig.session().runtime.leftovers) {
    equal(await trial.issue("Terminate"), undefined);
  }
  const ours = (line: string) =>
    !line.startsWith("pair") || rig.session().roleOf(line.split(" ")[1]);
  deepStrictEqual(objectsOn(rig).filter(ours), []);
  await rig.clock.pass(6);
  deepStrictEqual(
    rig.sim.status({ objects: false }).hosts.flatMap(({ configs }) => configs),
    [],
  );
}

/** From a moment at which Lockstep said Yes: restarts there, recovers, and checks the copy. */
function redeem({ snapshot, command }: Trial["claims"][number], sabotage: Tap | undefined) {
  return withRig(snapshot, async (rig) => {
    if (sabotage) rig.tap = sabotage;
    await rig.finish(rig.engine.withFreshReadings(rig.session(), () => undefined));
    const { route } = rig.session();
    const uses = route.transitions.find((one) => one.command === command)?.uses;
    const verdict = () =>
      rig.view().rolePairs.find(({ to, active }) => active && to === uses)?.recoverable.verdict;
    const isInReach = rig
      .session()
      .members.systems(uses ?? "H1")
      .every((id) => rig.engine.arrays.reading(id));
    // A restart takes time, in which a Yes about a silent source may have run out.
    if (!uses || !isInReach || verdict() !== "Yes") return 0;

    for (const suspend of ["SuspendH2H3", "SuspendH1H3", "Suspend"]) {
      const isFor = (command === "RecoverH3") === (suspend !== "Suspend");
      const valid = rig.validCommands();
      if (!valid.includes(command) && valid.includes(suspend) && isFor)
        await rig.attempt(rig.command(suspend));
    }
    if (verdict() !== "Yes" || !rig.validCommands().includes(command)) return 0;
    await rig.command(command);
    const { activeHost, recoverable } = rig.view();
    const checked = rig.verify(activeHost);
    ok(checked.consistent, `${command} gave an inconsistent copy: ${checked.reason}.`);
    ok(recoverable.verdict !== "No", `After ${command}: ${recoverable.reason}`);
    return 1;
  });
}

async function play(trial: Trial) {
  const { rig, dice } = trial;
  for (let move = 0; move < MOVES_PER_RUN; move++) {
    const before = rig.view().activeHost;
    trial.keepWriting();
    await dice.weighted(MOVES)(trial);
    await trial.look();
    const { activeHost, recoverable, state } = rig.view();
    if (activeHost !== before && state === "Target Available" && recoverable.verdict === "Yes") {
      const checked = rig.verify(activeHost);
      ok(checked.consistent, `Recover ended in Yes, but ${checked.reason}.`);
    }
    trial.checkHosts();
    await trial.checkClaims();
  }
  await findWayOut(trial);
}

function chooseSetting(seed: number, name: string | undefined) {
  const dice = new Dice(seed);
  const subject = name ? subjectNamed(name) : SUBJECTS[seed % SUBJECTS.length];
  const { type, family } = subject;
  const options = Object.fromEntries(
    type.options
      .filter((name) => subject.host === "zos" || !name.endsWith("HS"))
      .filter((name) => VARIED_OPTIONS.includes(name) && dice.oneIn(3))
      .map((name) => [name, dice.pick(OPTIONS[name].choices)]),
  );
  const arrays = dice.oneIn(4) && family === "ds" ? 2 : 1;
  return {
    dice,
    subject,
    layout: { family, arrays, options: { ...options, ...subject.options } },
    heartbeat: dice.oneIn(2),
    hmcs: 1 + dice.below(2),
  };
}

/**
 * Plays one run, and throws with its seed and story if Lockstep broke a promise. `sabotage` stands
 * between the driver and the arrays. Gives the number of Yes answers that a Recover bore out.
 */
export async function campaignRun(seed: number, { only = undefined, sabotage = undefined } = {}) {
  const { dice, subject, layout, heartbeat, hmcs } = chooseSetting(seed, only);
  const estate = subject.estate({ arrays: layout.arrays, holdSeconds: HOLD_SECONDS });
  let trial!: Trial;
  let told: number | undefined;
  try {
    await withRig({ estate, seed, heartbeat, hmcs }, async (rig: Rig) => {
      trial = new Trial(rig, dice);
      if (sabotage) rig.tap = sabotage;
      await rig.create(subject.type.code, layout);
      await play(trial);
    });
    let redeemed = 0;
    for (const claim of trial.claims) {
      told = claim.after;
      redeemed += await redeem(claim, sabotage);
    }
    return redeemed;
  } catch (cause) {
    const setting = JSON.stringify({ type: subject.name, ...layout, heartbeat, hmcs });
    const lines = [`Seed ${seed} failed: ${String(cause)}`, setting, ...trial.story.slice(0, told)];
    throw new Error(lines.join("\n  "), { cause });
  }
}
