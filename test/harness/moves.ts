/** What can happen next in a campaign run. */
import { equal, ok } from "node:assert";
import { familyOf, numberOf, systemOf } from "@/server/domain/ids";
import { siteOf } from "@/server/domain/roles";
import { copySetsFor, SITES } from "@/test/support/estate";
import { HOLD_SECONDS, type Trial } from "./trial";

type Move = (trial: Trial) => Promise<unknown> | undefined;

const pickLeg = ({ rig, dice }: Trial) => dice.pick(rig.session().route.legs);

function pickPair(trial: Trial) {
  const leg = pickLeg(trial);
  const batches = leg ? trial.rig.session().members.batches(leg) : [];
  return trial.dice.pick(batches.flatMap(({ pairs }) => pairs));
}

const pickSystem = ({ rig, dice }: Trial) => dice.pick([...rig.session().systems]);

/** Causes a fault through the simulator, and says which. */
function cause(trial: Trial, verb: string, input?: object) {
  trial.isClean = false;
  trial.tell(`${verb} ${JSON.stringify(input ?? "")}`);
  trial.rig.sim[verb](input);
}

function cutLink(trial: Trial) {
  const pair = pickPair(trial);
  if (!pair) return;
  const isWhole = trial.dice.oneIn(3) || familyOf(pair.source) !== "ds";
  const lss = isWhole ? undefined : numberOf(pair.source).slice(0, 2);
  cause(trial, "cutLink", { systems: [systemOf(pair.source), systemOf(pair.target)], lss });
}

function failSite(trial: Trial) {
  const role = trial.dice.pick(trial.rig.session().type.roles);
  cause(trial, "failSite", { site: SITES[siteOf(role) - 1] });
}

/** For each family, things that an administrator might do to a pair behind Lockstep's back. */
const MEDDLING = {
  ds({ pair, near, far }) {
    const names = `-dev ${near.image} -remotedev ${far.image}`;
    const [volumes, lsss] = [4, 2].map((digits) =>
      [pair.source, pair.target].map((id) => numberOf(id).slice(0, digits)).join(":"),
    );
    return [
      [`pausepprc ${names} ${volumes}`],
      [`rmpprc ${names} -quiet ${volumes}`],
      [`freezepprc ${names} ${lsss}`, `unfreezepprc ${names} ${lsss}`],
    ];
  },
  svc: ({ end }) =>
    end?.group
      ? [
          [`stoprcconsistgrp ${end.group}`],
          [`chrcrelationship -noconsistgrp ${end.name}`, `stoprcrelationship ${end.name}`],
          [`rmrcrelationship -force ${end.name}`],
        ]
      : [],
  xiv: ({ end }) =>
    end?.group
      ? [
          [`mirror_deactivate cg=${end.group}`],
          [`cg_remove_vol vol=${end.name}`, `mirror_deactivate vol=${end.name}`],
        ]
      : [],
};

async function meddle(trial: Trial) {
  const pair = pickPair(trial);
  const { rig, dice } = trial;
  const { systems } = rig.sim.status({ objects: false });
  const [near, far] = [pair?.source, pair?.target].map((id) =>
    systems.find((one) => id && one.id === systemOf(id)),
  );
  if (!pair || !near || !far || near.failed || near.muted.length > 0) return;
  const end = rig.engine.arrays.reading(near.id)?.mirrorEnds.get(pair.source);
  const lines = dice.pick(MEDDLING[near.family]({ pair, near, far, end })) ?? [];
  // An outsider who acts where Lockstep cannot look is beyond what any evidence can cover.
  if (!trial.isClean) return;
  trial.isClean = false;
  trial.tell(`an outsider sends ${lines.join("; ")}`);
  for (const line of lines) await rig.outsider(near.id, line);
  await trial.look();
}

const CHANGES = {
  ds: "freezepprc unfreezepprc mkpprc failoverpprc failbackpprc mkflash reverseflash rmgmir",
  svc: "mkrcrelationship startrcconsistgrp stoprcconsistgrp chrcrelationship startfcconsistgrp",
  xiv: "mirror_create mirror_activate mirror_change_role cg_add_vol cg_snapshots_create",
};

function dropReply(trial: Trial) {
  const commands = CHANGES[familyOf(pickSystem(trial))].split(" ");
  cause(trial, "dropReply", { command: trial.dice.pick(commands) });
}

const FAULTS: [number, Move][] = [
  [5, cutLink],
  [3, failSite],
  [1, (trial) => cause(trial, "failSystem", { system: pickSystem(trial) })],
  [3, (trial) => cause(trial, "mute", { system: pickSystem(trial) })],
  [1, (trial) => cause(trial, "dropTraps")],
  [2, (trial) => cause(trial, "stopGm", { steps: trial.dice.below(9) })],
  [2, dropReply],
  [
    1,
    (trial) =>
      cause(trial, "delay", { ms: trial.dice.pick([300, 1500]), system: pickSystem(trial) }),
  ],
  [2, meddle],
];

/** Only where the session has hosts, and so more often than the other faults. */
function swapFault(trial: Trial) {
  const { rig, dice } = trial;
  const [host] = rig.sim.status({ objects: false }).hosts;
  if (!host) return;
  const failMember = {
    host: host.name,
    member: dice.pick(host.members),
    at: dice.pick(["load", "validate", "quiesce", "swap"]),
  };
  const primary = { system: dice.pick(rig.session().members.systems(rig.view().activeHost)) };
  const [verb, input] = dice.weighted([
    [3, ["failSystem", primary]],
    [2, ["failMember", failMember]],
    [1, ["muteHost", { host: host.name }]],
    [1, ["dropReply", { command: dice.pick(["load", "quiesce", "swap", "resume"]) }]],
  ]);
  cause(trial, verb, input);
  return rig.clock.pass(dice.pick([0, 12]));
}

async function command(trial: Trial) {
  const weights = {
    Start: 8,
    Recover: 8,
    Enable: 8,
    Flash: 4,
    Suspend: 3,
    HyperSwap: 12,
    Create: 4,
  };
  const commands = trial.rig.validCommands().map((label): [number, string] => {
    const [, weight = 1] =
      Object.entries(weights).find(([word]) => label.split(/H\d| /)[0] === word) ?? [];
    return [weight, label];
  });
  if (commands.length > 0) await trial.issue(trial.dice.weighted(commands));
}

/** The server dies, perhaps within a command or a freeze, and things may go wrong without it. */
async function crash(trial: Trial) {
  const { rig, dice } = trial;
  let writes = 1 + dice.below(12);
  rig.onWrite = () => void (--writes === 0 && rig.kill());
  if (dice.oneIn(2)) await command(trial);
  else cutLink(trial);
  await rig.clock.until(() => !rig.isRunning, 3);
  if (rig.isRunning) rig.kill();
  rig.onWrite = () => undefined;
  if (dice.oneIn(2)) dice.pick([cutLink, failSite])(trial);
  const seconds = dice.pick([1, 5, HOLD_SECONDS + 6]);
  trial.isClean = false;
  trial.tell(`the server is down for ${seconds} s`);
  await rig.clock.pass(seconds);
  await rig.boot();
}

async function changeMembers(trial: Trial) {
  const { rig, dice } = trial;
  const { type, copySets, members } = rig.session();
  const arrays = members.systems("H1").length;
  const spare = copySetsFor(type.code, {
    family: familyOf(pickSystem(trial)),
    arrays,
    numbers: [2, 3],
  });
  // Each volume is used once: one that left with pairs on a silent array is not clean.
  const set = spare.find(({ H1 }) => !trial.story.some((line) => line.includes(H1)));
  const leaving = [...copySets.keys()].slice(2).at(-1);
  if (set && dice.oneIn(2)) {
    trial.tell(`add ${set.H1}: ${(await rig.attempt(rig.add([set]))) ?? "done"}`);
  } else if (leaving) {
    trial.tell(`remove ${leaving}: ${(await rig.attempt(rig.remove([leaving]))) ?? "done"}`);
  }
}

export async function heal(trial: Trial) {
  trial.tell("heal");
  trial.rig.sim.heal();
  await trial.rig.clock.pass(8);
  trial.isClean = true;
}

/** One fault, in good time, must leave a plain Yes and no host waiting on the array's timer. */
async function singleFault(trial: Trial) {
  const { rig, dice } = trial;
  const isGuarded = !rig.session().route.legs.some(({ unguarded }) => unguarded);
  if (!trial.isClean || !isGuarded || rig.standing() !== "Prepared, Normal, Yes") return;
  const began = Date.now();
  if (dice.oneIn(2)) cause(trial, "dropTraps");
  dice.pick([cutLink, cutLink, failSite])(trial);
  await rig.clock.pass(HOLD_SECONDS * 0.4);
  const heartbeatActs = rig.engine.guard.heartbeat && !rig.view().hyperSwap?.swaps;
  if (rig.standing().startsWith("Prepared, Unknown") && !heartbeatActs) {
    await trial.issue("Suspend");
  }
  await rig.clock.pass(HOLD_SECONDS);
  equal(rig.view().recoverable.verdict, "Yes", rig.view().recoverable.reason);
  if (rig.session().options.aftersuspend === "hold") return;
  const { holds, systems } = rig.sim.status({ objects: false });
  const isUp = (lss: string) => !systems.find(({ id }) => id === systemOf(lss))?.failed;
  const late = holds.find(
    (hold) => hold.start >= began && hold.releasedBy !== "command" && isUp(hold.lss),
  );
  ok(!late, `The hold on ${late?.lss} was not released.`);
}

export const MOVES: [number, Move][] = [
  [10, command],
  [4, (trial) => trial.dice.weighted(FAULTS)(trial)],
  [3, swapFault],
  [4, singleFault],
  [3, heal],
  [2, crash],
  [1, changeMembers],
  [6, ({ rig, dice }) => rig.clock.pass(dice.pick([1, 4, 4, 8, 8, HOLD_SECONDS + 4]))],
];
