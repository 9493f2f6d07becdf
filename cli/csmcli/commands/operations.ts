import { action, listing } from "@/cli/csmcli/command";
import { parsed, required, wholeNumber } from "@/cli/csmcli/flags";
import { MOST_DAILY_BACKUPS, TRACE_MINUTES } from "@/server/domain/operations";
import { timeText } from "./common";

export const operationsCommands = {
  mkbackup: action({
    summary: "Back up the server while it runs, into its data folder.",
    needs: "administer",
    run: ({ api }) => api.backups.make.mutate(),
  }),

  mklogpkg: action({
    summary: "Gather logs, events and array traffic into a file on the server, without secrets.",
    needs: "administer",
    run: ({ api }) => api.diagnostics.makeLogPackage.mutate(),
  }),

  lsbackup: listing({
    summary: "List the backups on the server, newest first.",
    needs: "administer",
    rows: async ({ api }) => (await api.backups.list.query()).rows,
    columns: {
      Name: (backup) => backup.name,
      Kind: (backup) => backup.kind,
      Made: (backup) => timeText(backup.madeAt),
      Bytes: (backup) => backup.bytes,
    },
  }),

  chbackup: action({
    summary: "Set how many daily backups are kept.",
    needs: "administer",
    flags: {
      keep: required(parsed("count", "With 0, none is made.", wholeNumber(0, MOST_DAILY_BACKUPS))),
    },
    run: ({ api, flags }) => api.backups.schedule.mutate({ dailyKept: flags.keep }),
  }),

  rmbackup: action({
    summary: "Delete a backup from the server.",
    needs: "administer",
    asks: true,
    operand: { name: "backup_name", help: "As lsbackup shows it." },
    async run({ api, arg, confirm }) {
      await confirm(`Delete the backup ${arg}?`);
      return api.backups.remove.mutate({ name: arg });
    },
  }),

  settrace: action({
    summary: "Trace all array traffic to a file on the server, for a time.",
    needs: "administer",
    flags: {
      minutes: required(parsed("minutes", "With 0, it stops.", wholeNumber(0, TRACE_MINUTES.most))),
    },
    run: ({ api, flags }) => api.diagnostics.trace.mutate({ minutes: flags.minutes }),
  }),
};
