import { action, listing, pages, type Call } from "@/cli/csmcli/command";
import { missing } from "@/cli/csmcli/failure";
import { choice, parsed, required, text, wholeNumber } from "@/cli/csmcli/flags";
import type { SnapshotAction } from "@/server/domain/planning/snapshots";
import { ACTION_WORDS, PRIORITIES } from "@/server/domain/snapshots/actions";
import { SESSION, timeText } from "./common";

const GIB = 2 ** 30;

const GROUP = { group: required(text("snapshot_group", "One that lssnapgrp lists.")) };

type Uses = Record<"restorefrom" | "priority" | "newname", string>;

/** Each flag's help ends with the actions that use it. */
export const choiceFlags = (uses: Uses) => ({
  restorefrom: text("snapshot_group", `The group to restore from. ${uses.restorefrom}`),
  priority: parsed(
    "1|2|3|4",
    `When space runs out, the array deletes 4 first and 1 last. ${uses.priority}`,
    wholeNumber(PRIORITIES.min, PRIORITIES.max),
  ),
  newname: text("snapshot_group", `The new group's name. ${uses.newname}`),
});

export const choicesOf = ({ flags }: Pick<Call<ReturnType<typeof choiceFlags>>, "flags">) => ({
  restoreFrom: flags.restorefrom,
  priority: flags.priority,
  newName: flags.newname,
});

export const missingChoice = (command: string, flag: string, action: string) =>
  missing(command, `-${flag} with -action ${action}`);

const NEEDS: Partial<Record<SnapshotAction, keyof Uses>> = {
  rename: "newname",
  restore: "restorefrom",
  set_priority: "priority",
};

export const snapshotCommands = {
  cmdsnapgrp: action({
    summary: "Run an action on a snapshot group of a Snapshot session.",
    notes:
      "restore overwrites the group, not the volumes. To create a group or to restore the volumes, use cmdsess.",
    needs: "operate",
    asks: true,
    flags: {
      action: required(
        choice(Object.keys(ACTION_WORDS) as SnapshotAction[], "One that lssnapgrpactions lists."),
      ),
      ...GROUP,
      ...choiceFlags({
        restorefrom: "restore needs it.",
        priority: "set_priority needs it.",
        newname: "rename needs it, and duplicate takes it.",
      }),
    },
    operand: SESSION,
    async run({ api, name, flags, arg: session, quiet, confirm }) {
      const { group, action } = flags;
      const needed = NEEDS[action];
      if (needed && flags[needed] === undefined) throw missingChoice(name, needed, action);
      const request = { session, group, action, choices: choicesOf({ flags }) };
      if (quiet) return api.snapshots.run.mutate(request);
      const { prompt, token } = await api.snapshots.preview.query(request);
      if (prompt) await confirm(prompt);
      return api.snapshots.run.mutate({ ...request, token });
    },
  }),

  lssnapgrp: listing({
    summary: "List the snapshot groups of a Snapshot session, oldest first.",
    notes: "Restore Master says whether the session's volumes can be restored from the group.",
    operand: SESSION,
    rows: ({ api, arg: session }) =>
      pages((paging) => api.snapshots.list.query({ session, sort: "takenAt", ...paging })),
    columns: {
      Name: (group) => group.name,
      Timestamp: (group) => timeText(group.takenAt),
      "Deletion Priority": (group) => group.priority,
      "Restore Master": (group) => group.notRestorable === null,
      Locked: (group) => group.locked,
      Modified: (group) => group.modified,
    },
    short: ["Name", "Timestamp"],
  }),

  lssnapgrpactions: listing({
    summary: "List the actions that are valid now for a snapshot group.",
    flags: GROUP,
    operand: SESSION,
    async rows({ api, flags: { group }, arg: session }) {
      const { actions } = await api.snapshots.get.query({ session, group });
      return actions.filter(({ unavailable }) => unavailable === null);
    },
    columns: { Action: (one) => one.action, Description: (one) => one.description },
  }),

  lssnapshots: listing({
    summary: "List the snapshots in a snapshot group.",
    flags: GROUP,
    operand: SESSION,
    rows: async ({ api, flags: { group }, arg: session }) =>
      (await api.snapshots.get.query({ session, group })).snapshots,
    columns: {
      Name: (snapshot) => snapshot.name,
      "H1 Volume ID": (snapshot) => snapshot.of,
      Size: (snapshot) => (snapshot.sizeBytes / GIB).toFixed(1),
      "Size Unit": () => "GiB",
    },
    short: ["Name"],
  }),
};
