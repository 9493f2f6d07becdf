import { action, listing, pages } from "@/cli/csmcli/command";
import { commaList, required, text } from "@/cli/csmcli/flags";
import { lineOf } from "@/cli/csmcli/shell";
import { withName } from "@/server/domain/volume-references";
import { SESSION } from "./common";

export const discoveryCommands = {
  adoptrepl: action({
    summary: "Take over replication that already runs as a new session, with no new copy.",
    needs: "operate",
    asks: true,
    flags: {
      id: required(commaList("id", "What lsrepl lists. Several of one kind make one session.")),
      cptype: text("type", "Another type that fits, such as mmsd. The default is lsrepl's."),
      desc: text("description", "Up to 250 characters."),
    },
    operand: { ...SESSION, help: "The name of the new session." },
    async run({ api, flags, arg: name, quiet, confirm }) {
      const plan = { ids: flags.id, type: flags.cptype };
      if (!quiet) await confirm((await api.discovery.preview.mutate(plan)).prompt);
      return api.discovery.takeOver.mutate({ ...plan, name, description: flags.desc });
    },
  }),

  lsrepl: listing({
    summary: "List the replication that runs on the arrays and belongs to no session.",
    notes: "An ID stands for exactly the pairs that it was listed with.",
    rows: ({ api, shell }) =>
      pages(async (paging) => {
        const isFirst = paging.offset === 0;
        const page = await api.discovery.list.query({ ...paging, fresh: isFirst });
        // Not among the rows, where it would spoil a table that a script reads.
        if (isFirst) for (const one of page.messages) shell.terminal.printError(lineOf(one));
        return page;
      }),
    columns: {
      ID: (found) => found.id,
      Name: (found) => found.name,
      Kind: (found) => found.kind,
      Type: (found) => found.type,
      Source: (found) => found.systems[0],
      Target: (found) => found.systems.slice(1).join(" "),
      "Copy Sets": (found) => found.copySets,
      State: (found) => found.flow,
      Obstacle: (found) => found.obstacle,
    },
    short: ["ID", "Name", "Kind", "Source", "Target", "Copy Sets", "State"],
  }),

  lsreplsets: listing({
    summary: "List the copy sets that one row of lsrepl would make.",
    operand: { name: "id", help: "One that lsrepl lists." },
    rows: ({ api, arg: id }) =>
      pages(async (paging) => {
        const { rows, total, roles, names } = await api.discovery.pairs.query({ id, ...paging });
        const shown = (volume = "") => withName(volume, names[volume]);
        return {
          total,
          rows: rows.map((set) => ({
            h1: shown(set.H1),
            others: roles.slice(1).map((role) => `${role}-${shown(set[role])}`),
          })),
        };
      }),
    columns: { "H1 Volume ID": (set) => set.h1, "Other Volumes": (set) => set.others.join(" ") },
  }),
};
