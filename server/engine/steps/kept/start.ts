/** Getting a group to mirror: pairs catch up alone where they must, and then join it. */
import { samePace, type Pace } from "@/server/domain/kept-groups";
import { strayMirrorLinks } from "@/server/domain/planning/strays";
import type { KeptLeg } from "@/server/domain/session-types/definition";
import { paceOf, SHORTEST_INTERVAL_SECONDS } from "@/server/domain/session-types/options";
import type { StepOf } from "@/server/domain/session-types/steps";
import { strangersAmong } from "@/server/domain/status/kept-survey";
import type { Kept } from "@/server/domain/status/runtime";
import { NOT_YET_COPIED } from "@/server/domain/status/weigh-kept";
import type { MirrorGroupPlan } from "@/server/drivers/contract";
import { NOT_AS_FOUND, refuseIf, type Work } from "@/server/engine/steps/work";
import { needRoom, needVolumes } from "./checks";
import { ifAny, mirrorOf, type Mirror, type MirrorSide } from "./sides";

/** The session's own pairs on other links are no obstacle: the Start removes them. */
function checkSide(work: Work, leg: KeptLeg, side: MirrorSide) {
  const { system, reading, ends, group, ids } = side;
  const links = work.session.isDefined ? [] : strayMirrorLinks(work.session.type, { legs: [leg] });
  const strays = links
    .map((link) => mirrorOf(work, link))
    .flatMap((one) => [one.source.ends, one.target.ends].flat());
  const ours = new Set([...ends, ...strays].map(({ volume }) => volume));
  const traits = work.parts.arrays.watch(system)?.system.traits;
  refuseIf(
    traits?.mirrors === false &&
      `${system} runs ${traits.codeLevel}, which has no Metro or Global Mirror.`,
  );

  for (const id of ids) {
    const [end, { volumeGroup }] = [reading?.mirrorEnds.get(id), side.volume(id)];
    refuseIf(end && !ours.has(id) && `${id} is already mirrored with ${end.peerName}.`);
    refuseIf(
      volumeGroup &&
        volumeGroup !== group &&
        `${id} is in the consistency group ${volumeGroup}, and can be in only one.`,
    );
  }
  for (const end of ends) {
    refuseIf(
      end.synchronous !== leg.synchronous &&
        `${end.volume} is in a ${end.synchronous ? "Metro" : "Global"} Mirror pair. Remove it on the arrays.`,
    );
    refuseIf(
      end.group &&
        end.group !== group &&
        `The pairs are in two consistency groups, ${group} and ${end.group}.`,
    );
  }
  const [stranger] = strangersAmong(ends, reading, group);
  refuseIf(
    stranger &&
      `The consistency group ${group} also holds ${stranger.volume}, which is not in this session.`,
  );
  needRoom(work, system, {
    volumesPerGroup: ids.length,
    mirrors: (reading?.mirrorEnds.size ?? 0) + ids.filter((id) => !ours.has(id)).length,
    mirrorGroups: new Set([...(reading?.mirrorGroups.keys() ?? []), group]).size,
  });
}

function check(work: Work, leg: KeptLeg): Mirror {
  needVolumes(work, leg.from, leg.to);
  const mirror = mirrorOf(work, leg);
  for (const side of [mirror.source, mirror.target]) checkSide(work, leg, side);
  for (const { pair, atSource, atTarget } of mirror.pairs) {
    if (!atSource || !atTarget) continue;
    refuseIf(
      atSource.role === "target" &&
        `${pair.target} is being mirrored to ${pair.source}, against this direction. Remove that pair, or fail it over, on the arrays.`,
    );
    refuseIf(!atSource.linked && `${mirror.source.system} has no link to ${mirror.target.system}.`);
  }
  return mirror;
}

export function checkMirrors({ leg }: StepOf<"check-mirrors">, work: Work) {
  check(work, leg);
  return Promise.resolve();
}

/** Pairs join on the quickest schedule, or a Start could take as long as the session's own. */
function planAt(side: MirrorSide, leg: KeptLeg, work: Work): MirrorGroupPlan {
  const pace = { ...paceOf(work.session.options), intervalSeconds: SHORTEST_INTERVAL_SECONDS };
  const { synchronous, scheduled } = leg;
  return { name: side.group, peer: side.peer, synchronous, pace: scheduled ? pace : null };
}

async function setPace({ source, target }: Mirror, pace: Pace) {
  const differs = (its: Pace | null) => its !== null && !samePace(its, pace);
  for (const side of [target, source]) {
    await ifAny(
      side.units.filter((unit) => differs(unit.pace)),
      (units) => side.driver().setPace(units, pace),
    );
  }
}

async function prepareGroup(mirror: Mirror, leg: KeptLeg, work: Work) {
  for (const side of [mirror.target, mirror.source]) {
    await side.driver().prepare(planAt(side, leg, work), side.ids.map(side.volume));
  }
  const { pace } = planAt(mirror.source, leg, work);
  if (pace) await setPace(mirror, pace);
}

const awaitsOf = ({ runtime }: Work, { to }: KeptLeg): Kept["awaits"] =>
  runtime.evidence[to]?.kind === "kept" ? runtime.evidence[to].awaits : null;

const unproven = (awaits: Kept["awaits"]): Kept => ({ kind: "kept", ...NOT_YET_COPIED, awaits });

async function createMissing(mirror: Mirror, leg: KeptLeg, work: Work) {
  const { source, target } = mirror;
  const broken = mirror.pairs.filter(({ atSource, atTarget }) => !atSource || !atTarget);
  if (broken.length === 0) return;
  // What one array remembers of an earlier pair would make it refuse a new one.
  for (const side of [source, target]) {
    await ifAny(
      broken.flatMap((ends) => ends[side.which] ?? []),
      (ends) => side.driver().remove(ends),
    );
  }
  await work.look();
  await prepareGroup(mirrorOf(work, leg), leg, work);
  const pairs = broken.map(({ pair }) => ({
    source: source.volume(pair.source),
    target: target.volume(pair.target),
  }));
  await source.driver().create(planAt(source, leg, work), pairs);
  await work.look();
  work.need(leg.from, leg.to);
}

export async function mirror({ leg, asFound }: StepOf<"mirror">, work: Work) {
  const before = check(work, leg);
  const awaits = awaitsOf(work, leg);
  const isRunning = before.pairs.every(
    ({ atSource, atTarget }) =>
      atSource && atSource.flow !== "stopped" && atTarget?.role === "target",
  );
  if (asFound) {
    refuseIf(!isRunning && NOT_AS_FOUND);
    return work.setEvidence(leg.to, unproven(awaits));
  }
  if (isRunning && work.runtime.evidence[leg.to]?.kind === "kept") return;
  // Evidence that still awaits something says No already, and must not be forgotten.
  if (awaits === null) await work.setEvidence(leg.to, { kind: "changing" });

  await createMissing(before, leg, work);
  const { target } = mirrorOf(work, leg);
  const opened = target.units.filter(({ role }) => role === "source");
  await ifAny(opened, (units) =>
    target
      .driver()
      .giveWay(units)
      .then(() => work.look()),
  );
  work.need(leg.from, leg.to);
  const { source } = mirrorOf(work, leg);
  await ifAny(
    source.units.filter(({ flow }) => flow === "stopped"),
    (units) => source.driver().start(units),
  );
  await work.setEvidence(leg.to, unproven(awaitsOf(work, leg)));
}

export async function join({ leg }: StepOf<"join">, work: Work) {
  const whole = check(work, leg);
  const outside = () => mirrorOf(work, leg).source.ends.filter(({ group }) => group === null);
  if (outside().length === 0) return;
  if (leg.scheduled) await work.setEvidence(leg.to, unproven("join"));
  await prepareGroup(whole, leg, work);
  await whole.source.driver().join(planAt(whole.source, leg, work), outside());
}

export async function pace({ leg }: StepOf<"pace">, work: Work) {
  // The Start that is still building the group sets it as its last step.
  if (work.run.aside && work.session.waiting) return;
  work.need(leg.from, leg.to);
  await setPace(mirrorOf(work, leg), paceOf(work.session.options));
}
