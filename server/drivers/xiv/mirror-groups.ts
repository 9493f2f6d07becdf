/** Mirrored groups. XIV mirrors each volume and the empty group, and only then joins them. */
import type { MirrorEnd } from "@/server/domain/kept-groups";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { SystemInfo } from "@/server/domain/storage";
import { ArrayError, type Directory } from "@/server/drivers/contract";
import type { MirrorGroupDriver, MirrorGroupPlan } from "@/server/drivers/contract";
import { registered } from "@/server/drivers/directory";
import type { Fields } from "@/server/drivers/fields";
import type { Lanes } from "@/server/drivers/kept-connection";
import { changeEach, heed, type Objection } from "@/server/drivers/refusals";
import { deleteOldMirrorSnapshots } from "./leftovers";
import { isMaster, standingOf } from "./mirror-rows";
import { Mirrors, naming, type Mirrored } from "./mirrors";
import type { Arguments, Command } from "./request";
import { ensureSchedule, scheduleName, secondsIn } from "./schedules";
import {
  deleteGroup,
  emptyGroup,
  ensureGroup,
  hasGroup,
  membersOf,
  ungrouped,
} from "./volume-groups";
import { Xcli } from "./xcli";
import type { Element } from "./xml";

/** How long a call waits for sync jobs to end, without getting further. */
const SYNC_JOB_MS = 120_000;
const WORTH_WAITING = /^\w*(SYNC_JOB|RETRY|SYNC_TIMES)/;

const groupCalled = (name: string): Mirrored => ({ scope: "group", name });
const each = <Unit>(units: Unit[], change: (unit: Unit) => Promise<Objection>) =>
  changeEach(units, { change });

export function mirrorGroupDriver(
  lanes: Lanes<Command, Element>,
  system: SystemInfo,
  directory: Directory,
): MirrorGroupDriver {
  const xcli = new Xcli(lanes.command);
  const mirrors = new Mirrors(xcli);

  /** What `mirror_create` is told of a volume and of a group alike. */
  async function termsOf({ peer, pace }: MirrorGroupPlan): Promise<Arguments> {
    const { nativeId } = registered(directory, peer);
    const targets = (await xcli.list("target_list")).filter(
      (row) => row.optional("system_id") === nativeId,
    );
    const target = (targets.find((row) => row.isOn("connected")) ?? targets[0])?.text("name");
    if (!target) throw new ArrayError("refused", driverMessages.noMirrorTarget(system.id, peer));
    if (!pace) return { target, type: "sync_best_effort" };
    const [schedule, rpo] = [scheduleName(pace), pace.rpoSeconds];
    return {
      target,
      type: "async_interval",
      rpo,
      remote_rpo: rpo,
      schedule,
      remote_schedule: schedule,
    };
  }

  /** Gives a function that makes changes, and repeats those that meet a sync job. */
  function patience() {
    let limit = Date.now() + SYNC_JOB_MS;
    const hasJob = async (unit: Mirrored) =>
      (await xcli.list("sync_job_list", naming(unit)).catch(() => [])).length > 0;
    return async (units: Mirrored[], name: string, given: Arguments) => {
      let objection: Objection = null;
      await lanes.until(limit - Date.now(), async () => {
        objection = await xcli.change(name, given);
        if (objection === null) {
          limit = Date.now() + SYNC_JOB_MS;
          return true;
        }
        return (
          !WORTH_WAITING.test(objection) && !(await Promise.all(units.map(hasJob))).includes(true)
        );
      });
      return objection as Objection;
    };
  }

  async function runningGroup(plan: MirrorGroupPlan): Promise<Fields | undefined> {
    const group = groupCalled(plan.name);
    if (!(await mirrors.find(group))) {
      const terms = await termsOf(plan);
      heed(await xcli.change("mirror_create", { cg: plan.name, slave_cg: plan.name, ...terms }));
    }
    const row = await mirrors.find(group);
    if (!row?.isOn("active")) heed(await mirrors.activate(group));
    await lanes.until(SYNC_JOB_MS, async () => {
      const now = await mirrors.find(group);
      return !now || standingOf(now).flow !== "catching-up";
    });
    return row;
  }

  /** A pair joins only with its group's RPO and schedule, at both ends. */
  async function matchPace(end: MirrorEnd, group: Fields): Promise<Objection> {
    const row = await mirrors.find(end);
    const [rpo, schedule] = [
      secondsIn(group.optional("specified_rpo")),
      group.optional("schedule_name"),
    ];
    const ownRpo = secondsIn(row?.optional("specified_rpo"));
    if (!rpo || (ownRpo === rpo && row?.optional("schedule_name") === schedule)) return null;
    const changes: [string, Arguments][] = [
      ["mirror_change_remote_schedule", { remote_schedule: schedule }],
      ["mirror_change_schedule", { schedule }],
    ];
    changes.splice(rpo < (ownRpo ?? 0) ? 2 : 0, 0, ["mirror_change_rpo", { rpo, remote_rpo: rpo }]);
    for (const [name, given] of changes) {
      const objection = await xcli.change(name, { vol: end.name, ...given });
      if (objection !== null) return objection;
    }
    return null;
  }

  function leave(ends: MirrorEnd[]) {
    const change = patience();
    return changeEach(
      ends.filter(({ group }) => group !== null),
      {
        change: ({ name, group }) =>
          change([groupCalled(group ?? "")], "cg_remove_vol", { vol: name }),
        review: () => ungrouped(xcli),
      },
    );
  }

  return {
    async prepare(plan, volumes) {
      await deleteOldMirrorSnapshots(xcli, volumes);
      // Only an empty group can be mirrored.
      const isBare =
        (await hasGroup(xcli, plan.name)) && !(await mirrors.find(groupCalled(plan.name)));
      if (isBare) await emptyGroup(xcli, plan.name);
      await ensureGroup(xcli, plan.name, volumes);
      if (plan.pace) await ensureSchedule(xcli, plan.pace);
    },

    async create(plan, pairs) {
      const terms = await termsOf(plan);
      await changeEach(pairs, {
        // Only an offline start takes a target that holds data, and older code has none.
        async change({ source, target }) {
          const pair = { vol: source.name, slave_vol: target.name, create_slave: "no", ...terms };
          const online = await xcli.change("mirror_create", pair);
          if (online === null) return null;
          const offline = await xcli.change("mirror_create", { ...pair, init_type: "offline" });
          return offline && [...new Set([offline, online])].join(" ");
        },
        targetOf: ({ target }) => target.id,
      });
    },

    async join(plan, ends) {
      const [group, change] = [await runningGroup(plan), patience()];
      await changeEach(
        ends.filter((end) => end.group !== plan.name),
        {
          change: async (end) =>
            (group && end.pace && (await matchPace(end, group))) ??
            change([end, groupCalled(plan.name)], "cg_add_vol", { cg: plan.name, vol: end.name }),
          async review() {
            const members = await membersOf(xcli, plan.name);
            return ({ name }) => members.has(name);
          },
        },
      );
    },

    giveWay: (units) =>
      each(units, async (unit) => {
        await xcli.change("mirror_deactivate", naming(unit));
        return mirrors.takeRole(unit, "Slave");
      }),

    start: (units) =>
      each(
        units,
        async (unit) =>
          (unit.role === "target" ? await mirrors.takeRole(unit, "Master") : null) ??
          mirrors.activate(unit),
      ),

    stop: (units) => each(units, (unit) => mirrors.deactivate(unit)),
    open: (units) => each(units, (unit) => mirrors.takeRole(unit, "Master")),

    async setPace(units, pace) {
      const schedule = await ensureSchedule(xcli, pace);
      await each(units, (unit) => mirrors.setPace(unit, unit.pace, pace, schedule));
    },

    leave,

    async remove(ends) {
      const single = ends.filter(({ group }) => group === null);
      for (const cg of new Set(ends.flatMap(({ group }) => group ?? []))) {
        const members = ends.filter(({ group }) => group === cg);
        const isWhole = (await membersOf(xcli, cg)).size === members.length;
        // Deleting a group's mirror takes its members' along, and needs no more than this end.
        if (isWhole) heed(await mirrors.delete(groupCalled(cg), members[0]?.role ?? "source"));
        else {
          await leave(members);
          single.push(...members);
        }
      }
      await each(single, (end) => mirrors.delete(end, end.role));
    },

    unlock: (volumes) =>
      changeEach(volumes, {
        change: ({ name }) => xcli.change("vol_unlock", { vol: name }),
        targetOf: ({ id }) => id,
        async review() {
          const rows = await xcli.byName("vol_list");
          return ({ name }) => !rows.get(name)?.isOn("locked");
        },
      }),

    async dissolve(cg) {
      if (!(await hasGroup(xcli, cg))) return;
      const mirror = await mirrors.find(groupCalled(cg));
      if (mirror && (await membersOf(xcli, cg)).size > 0) {
        throw new ArrayError("refused", driverMessages.groupNotEmpty(cg, system.id));
      }
      if (mirror)
        heed(await mirrors.delete(groupCalled(cg), isMaster(mirror) ? "source" : "target"));
      // A group whose mirror was deleted whole keeps its volumes.
      await emptyGroup(xcli, cg);
      await deleteGroup(xcli, cg);
    },
  };
}
