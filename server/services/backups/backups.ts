import { z } from "zod";
import { MOST_DAILY_BACKUPS } from "@/server/domain/operations";
import { backupMessages } from "@/server/domain/messages/backups";
import { administering, audited, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { writeSetting } from "@/server/store/settings";
import { DAILY_KEPT, dailyKept } from "./keeper";

export const backupInput = z.object({ name: z.string().max(100) });
export const scheduleInput = z.object({ dailyKept: z.int().min(0).max(MOST_DAILY_BACKUPS) });

export const listBackups = (context: ServiceContext) =>
  guarded(context, administering("List the backups"), async () => {
    const { shelf, failure } = context.backups;
    const [rows, kept] = [await shelf.list(), await dailyKept(context)];
    return { rows, folder: shelf.folder, dailyKept: kept, failure };
  });

export const makeBackup = (context: ServiceContext) =>
  audited(context, administering("Make a backup", "settings"), async () => {
    const { name, path } = await context.backups.make();
    return { name, messages: [backupMessages.made(path)] };
  });

export const removeBackup = (context: ServiceContext, { name }: z.output<typeof backupInput>) =>
  audited(context, administering(`Delete the backup ${name}`, "settings"), async () => {
    const { shelf } = context.backups;
    if (!(await shelf.find(name))) throw backupMessages.notFound(name);
    await shelf.remove(name);
    return { messages: [backupMessages.removed(name)] };
  });

export const scheduleBackups = (context: ServiceContext, input: z.output<typeof scheduleInput>) =>
  audited(context, administering("Change the daily backups", "settings"), async () => {
    await writeSetting(context.db, DAILY_KEPT, input.dailyKept);
    return { messages: [backupMessages.scheduled(input.dailyKept)] };
  });
