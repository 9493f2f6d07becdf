/** Metro Mirror and Global Mirror. A refusal is judged by the state that follows, not by its code. */
import { numberOf } from "@/server/domain/ids";
import type { MirrorEnd, MirrorUnit } from "@/server/domain/kept-groups";
import { driverMessages } from "@/server/domain/messages/drivers";
import type { SystemInfo } from "@/server/domain/storage";
import { ArrayError, type Directory } from "@/server/drivers/contract";
import type { MirrorGroupDriver, MirrorGroupPlan } from "@/server/drivers/contract";
import { registered } from "@/server/drivers/directory";
import type { Fields } from "@/server/drivers/fields";
import { changeEach, heed, type Objection } from "@/server/drivers/refusals";
import type { Cli } from "./cli";
import type { Options } from "./command";

const NOUNS = { group: "rcconsistgrp", pair: "rcrelationship" } as const;

const stateOf = (row: Fields | undefined) => row?.text("state").toLowerCase() ?? "";
const sideOf = ({ madeHere }: MirrorUnit) => (madeHere ? "master" : "aux");
const targetOf = (end: MirrorEnd) => (end.role === "source" ? end.peerVolume : end.volume);

/** For what these arrays do without being told. */
const nothingToDo = () => Promise.resolve();

export function mirrorGroupDriver(
  cli: Cli,
  system: SystemInfo,
  directory: Directory,
): MirrorGroupDriver {
  const clusterOf = ({ peer }: MirrorGroupPlan) => registered(directory, peer).nativeId;
  const groupNamed = async (name: string) => (await cli.byName("lsrcconsistgrp")).get(name);

  function changeUnits(
    units: MirrorUnit[],
    verb: string,
    optionsOf: (unit: MirrorUnit) => Options,
    isDone: (row: Fields | undefined, unit: MirrorUnit) => boolean,
  ) {
    return changeEach(units, {
      change: (unit) => cli.change(verb + NOUNS[unit.scope], optionsOf(unit), unit.name),
      async review() {
        const group = await cli.byName("lsrcconsistgrp");
        const rows = { group, pair: await cli.byName("lsrcrelationship") };
        return (unit) => isDone(rows[unit.scope].get(unit.name), unit);
      },
    });
  }

  function changeEnds(
    ends: MirrorEnd[],
    change: (end: MirrorEnd) => Promise<Objection>,
    isDone: (row: Fields | undefined) => boolean,
  ) {
    return changeEach(ends, {
      change,
      targetOf,
      async review() {
        const rows = await cli.byName("lsrcrelationship");
        return ({ name }) => isDone(rows.get(name));
      },
    });
  }

  /**
   * Gives the group if it was there already. Its pairs must have been made at the end where it
   * was, so an empty one from the other end is made anew.
   */
  async function ensureGroup(plan: MirrorGroupPlan) {
    const group = await groupNamed(plan.name);
    if (group?.optional("master_cluster_id") === system.nativeId) return group;
    if (group && stateOf(group) !== "empty") {
      throw new ArrayError("refused", driverMessages.madeAtOtherEnd(plan.name, plan.peer));
    }
    if (group) heed(await cli.change("rmrcconsistgrp", {}, plan.name));
    heed(await cli.change("mkrcconsistgrp", { name: plan.name, cluster: clusterOf(plan) }));
    return undefined;
  }

  /** A new pair is stopped, inconsistent and led by this end, and its group must be the same. */
  const takesNewPairs = (group: Fields | undefined) =>
    !group ||
    stateOf(group) === "empty" ||
    (stateOf(group) === "inconsistent_stopped" && group.optional("primary") === "master");

  const idle = (units: MirrorUnit[]) =>
    changeUnits(
      units,
      "stop",
      () => ({ access: true }),
      (row) => stateOf(row).startsWith("idling"),
    );

  return {
    prepare: nothingToDo,
    setPace: nothingToDo,
    unlock: nothingToDo,

    async create(plan, pairs) {
      const consistgrp = takesNewPairs(await ensureGroup(plan)) && plan.name;
      await changeEach(pairs, {
        change: ({ source, target }) =>
          cli.change("mkrcrelationship", {
            master: numberOf(source.id),
            aux: numberOf(target.id),
            cluster: clusterOf(plan),
            consistgrp,
            global: !plan.synchronous,
          }),
        targetOf: ({ target }) => target.id,
      });
    },

    async join(plan, ends) {
      const outside = ends.filter(({ group }) => group !== plan.name);
      if (outside.length === 0) return;
      if (outside.some(({ madeHere }) => madeHere)) await ensureGroup(plan);
      else if (!(await groupNamed(plan.name))) {
        throw new ArrayError("refused", driverMessages.madeAtOtherEnd(plan.name, plan.peer));
      }
      await changeEnds(
        outside,
        ({ name }) => cli.change("chrcrelationship", { consistgrp: plan.name }, name),
        (row) => row?.optional("consistency_group_name") === plan.name,
      );
    },

    // Only an idling unit can be started the other way.
    giveWay: idle,
    open: idle,

    // Naming the primary makes the array refuse a start in the wrong direction.
    start: (units) =>
      changeUnits(
        units,
        "start",
        (unit) => ({ primary: sideOf(unit), force: true }),
        (row, unit) =>
          /copying|synchronized/.test(stateOf(row)) && row?.optional("primary") === sideOf(unit),
      ),

    stop: (units) =>
      changeUnits(
        units,
        "stop",
        () => ({}),
        (row) => /stopped|idling|disconnected|empty/.test(stateOf(row)),
      ),

    leave: (ends) =>
      changeEnds(
        ends.filter(({ group }) => group !== null),
        ({ name }) => cli.change("chrcrelationship", { noconsistgrp: true }, name),
        (row) => !row?.optional("consistency_group_name"),
      ),

    // Newer code wants -force for an inconsistent target, and older code does not know it.
    remove: (ends) =>
      changeEnds(
        ends,
        async ({ name }) => {
          const objection = await cli.change("rmrcrelationship", {}, name);
          if (objection === null) return null;
          return (await cli.change("rmrcrelationship", { force: true }, name)) && objection;
        },
        (row) => !row,
      ),

    async dissolve(name) {
      if (await groupNamed(name)) heed(await cli.change("rmrcconsistgrp", {}, name));
    },
  };
}
