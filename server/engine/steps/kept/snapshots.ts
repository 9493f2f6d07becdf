/** Snapshot groups. Each step looks for its result first, since most cannot be done twice. */
import type { SnapshotChange, SnapshotGroup } from "@/server/domain/kept-groups";
import type { StepOf } from "@/server/domain/session-types/steps";
import { surveySnapshots } from "@/server/domain/status/snapshots";
import { listed } from "@/server/domain/words";
import { refuseIf, StepFailure, type Work } from "@/server/engine/steps/work";
import { needRoom, needVolumes } from "./checks";
import { groupName } from "./names";
import { ifAny } from "./sides";

function snapshotsOf(work: Work) {
  const [system = ""] = work.members.systems("H1");
  const survey = surveySnapshots(work.situation);
  const reading = work.reading(system);
  const ours = new Set(survey.volumes);
  const strangersIn = (group: string) =>
    [...(reading?.volumes?.values() ?? [])].filter(
      (one) => one.volumeGroup === group && !ours.has(one),
    );
  return {
    ...{ ...survey, system, reading, strangersIn },
    /** A group that already holds just these volumes is used as it is. */
    volumeGroup: survey.volumeGroups[0] ?? groupName(work.session),
    driver: () => work.driver(system).snapshots,
  };
}

function check(work: Work) {
  needVolumes(work, "H1");
  const { system, volumes, volumeGroups, volumeGroup, strangersIn } = snapshotsOf(work);
  refuseIf(
    volumeGroups.length > 1 &&
      `The volumes are in several consistency groups: ${listed(volumeGroups)}.`,
  );
  const [stranger] = strangersIn(volumeGroup);
  refuseIf(
    stranger &&
      `The consistency group ${volumeGroup} also holds ${stranger.id}, which is not in this session.`,
  );
  needRoom(work, system, { volumesPerGroup: volumes.length });
}

export function checkVolumes(_: StepOf<"check-volumes">, work: Work) {
  check(work);
  return Promise.resolve();
}

/** Notes the groups that there are now, and tells of any that the array deleted meanwhile. */
async function takeStock(work: Work, changed?: string, taints: Record<string, boolean> = {}) {
  await work.look();
  work.need("H1");
  const { groups } = snapshotsOf(work);
  const expected = new Set([...groups.map(({ id }) => id), changed]);
  const gone = work.runtime.snapshotGroups.filter(({ id }) => !expected.has(id));
  if (gone.length > 0)
    work.notes.push(`The array no longer has ${listed(gone.map(({ name }) => name))}.`);
  const tainted = new Set(
    work.runtime.snapshotGroups.filter((one) => one.tainted).map(({ id }) => id),
  );
  work.runtime.snapshotGroups = groups.map(({ id, name }) => ({
    id,
    name,
    tainted: taints[name] ?? tainted.has(id),
  }));
  await work.save();
}

export async function snapshot({ name = "", priority = 1 }: StepOf<"snapshot">, work: Work) {
  check(work);
  const { volumes, groups, volumeGroup, driver } = snapshotsOf(work);
  if (!groups.some((group) => group.name === name)) {
    await ifAny(
      volumes.filter((one) => one.volumeGroup === null),
      (some) => driver().gather(volumeGroup, some),
    );
    await driver().take(volumeGroup, name, priority);
  }
  await takeStock(work);
}

const gone = (name = "The snapshot group") => new StepFailure(`${name} is no longer on the array.`);

/** Long enough for a restart, and too short for anyone to have begun using the result. */
const CONSENT_MS = 60_000;

/** The array does not show whether an overwrite was done, and hosts may have written since. */
function needRecentConsent({ run }: Work) {
  refuseIf(
    Date.now() - run.startedAt > CONSENT_MS &&
      "It was cut short, and may or may not have been done. Check the data, and issue it again if need be.",
  );
}

export async function restoreSnapshot({ group }: StepOf<"restore-snapshot">, work: Work) {
  check(work);
  const { groups, driver } = snapshotsOf(work);
  const found = groups.find(({ id }) => id === group?.id);
  if (!found) throw gone(group?.name);
  refuseIf(found.notRestorable);
  needRecentConsent(work);
  await driver().restoreVolumes(found);
}

function isDone(change: SnapshotChange, group: SnapshotGroup | undefined, all: SnapshotGroup[]) {
  switch (change.action) {
    case "delete":
    case "disband":
      return !group;
    case "duplicate":
    case "rename":
      return all.some(({ name }) => name === change.newName);
    case "lock":
    case "unlock":
      return group?.locked === (change.action === "lock");
    default:
      return false;
  }
}

export async function changeSnapshot({ group, change }: StepOf<"change-snapshot">, work: Work) {
  work.need("H1");
  const { groups, driver } = snapshotsOf(work);
  const found = groups.find(({ id }) => id === group.id);
  if (!isDone(change, found, groups)) {
    if (!found) throw gone(group.name);
    if (change.action === "restore" || change.action === "overwrite") needRecentConsent(work);
    await driver().change(found, change);
  }
  const taints = {
    ...(change.action === "duplicate" && { [change.newName]: found?.modified ?? true }),
    ...(change.action === "overwrite" && { [group.name]: false }),
  };
  await takeStock(work, group.id, taints);
}

/** A group that the session did not make is left alone, unless some of its volumes are leaving. */
export async function ungroup(_: StepOf<"ungroup">, work: Work) {
  const { session, runtime, run } = work;
  const { system, reading, volumes, strangersIn, driver } = snapshotsOf(work);
  const name = groupName(session);
  if (reading) {
    const leaving = volumes.filter(
      ({ id, volumeGroup }) =>
        volumeGroup === name ||
        (volumeGroup && run.removal?.partial && !reading.mirrorEnds.has(id)),
    );
    await ifAny(leaving, (some) => driver().release(some));
    if (reading.volumeGroups.has(name) && strangersIn(name).length === 0)
      await driver().dissolve(name);
  } else {
    work.notes.push(`${system} is out of reach, and was left as it is.`);
  }
  if (session.isDefined) [runtime.leftovers, runtime.snapshotGroups] = [!reading, []];
}
