/** FlashCopy. A refusal is judged by the state that follows, not by its code. */
import { numberOf } from "@/server/domain/ids";
import type { FlashMapping } from "@/server/domain/kept-groups";
import type { FlashGroupDriver } from "@/server/drivers/contract";
import type { Fields } from "@/server/drivers/fields";
import type { Lanes } from "@/server/drivers/kept-connection";
import { changeEach, heed } from "@/server/drivers/refusals";
import type { Cli } from "./cli";
import type { Options } from "./command";
import type { Output } from "./replies";

/** How long a mapping may take to prepare or to stop. */
const SETTLE_MS = 120_000;

export function flashGroupDriver(cli: Cli, lanes: Lanes<string, Output>): FlashGroupDriver {
  const statusOf = async (group: string) =>
    (await cli.byName("lsfcconsistgrp")).get(group)?.text("status").toLowerCase();

  async function changeGroup(verb: string, group: string, done: RegExp) {
    const objection = await cli.change(verb, {}, group);
    if (objection !== null && !done.test((await statusOf(group)) ?? "gone")) heed(objection);
  }

  function changeMappings(
    mappings: FlashMapping[],
    verb: string,
    options: Options,
    isDone: (row: Fields | undefined) => boolean,
  ) {
    return changeEach(mappings, {
      change: ({ name }) => cli.change(verb, options, name),
      async review() {
        const rows = await cli.byName("lsfcmap");
        return ({ name }) => isDone(rows.get(name));
      },
    });
  }

  const prepare = (group: string) => changeGroup("prestartfcconsistgrp", group, /^prepar/);
  const stop = (group: string) => changeGroup("stopfcconsistgrp", group, /^(stop|idle|empty)/);

  /** A prepared mapping can be neither removed nor taken out, so its group is stopped meanwhile. */
  async function whileUnprepared(mappings: FlashMapping[], work: () => Promise<void>) {
    const prepared = mappings.filter(({ stage }) => stage.startsWith("prepar"));
    const groups = new Set(prepared.flatMap(({ group }) => group ?? []));
    for (const group of groups) {
      await lanes.until(SETTLE_MS, async () => (await statusOf(group)) !== "preparing");
      await stop(group);
    }
    const loose = prepared.filter(({ group }) => group === null);
    await changeMappings(loose, "stopfcmap", {}, (row) => !row?.text("status").startsWith("prep"));
    await work();
    for (const group of groups) if ((await statusOf(group)) === "stopped") await prepare(group);
  }

  return {
    async create(group, pairs, { rate, incremental }) {
      if (!(await statusOf(group))) heed(await cli.change("mkfcconsistgrp", { name: group }));
      await changeEach(pairs, {
        change: ({ source, target }) =>
          cli.change("mkfcmap", {
            source: numberOf(source),
            target: numberOf(target),
            consistgrp: group,
            copyrate: rate,
            incremental,
          }),
        targetOf: ({ target }) => target,
      });
    },

    prepare,
    stop,
    start: async (group) => heed(await cli.change("startfcconsistgrp", {}, group)),

    setRate: (mappings, rate) =>
      changeEach(mappings, {
        change: ({ name }) => cli.change("chfcmap", { copyrate: rate }, name),
      }),

    leave(mappings) {
      const members = mappings.filter(({ group }) => group !== null);
      return whileUnprepared(members, () =>
        changeMappings(members, "chfcmap", { force: true }, (row) => !row?.optional("group_name")),
      );
    },

    remove: (mappings) =>
      whileUnprepared(mappings, async () => {
        await changeMappings(mappings, "rmfcmap", { force: true }, (row) => !row);
        if (!mappings.some(({ stage }) => stage === "copying" || stage === "stopping")) return;
        // One that was copying is stopped first, and goes a little later.
        await lanes.until(SETTLE_MS, async () => {
          const rows = await cli.byName("lsfcmap");
          return !mappings.some(({ name }) => rows.has(name));
        });
      }),

    dissolve: (group) => changeGroup("rmfcconsistgrp", group, /^gone$/),
  };
}
