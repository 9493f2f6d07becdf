import { z } from "zod";
import { MOST_DAILY_BACKUPS } from "@/server/domain/operations";
import { backupMessages } from "@/server/domain/messages/backups";
import { audited, guarded } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { writeSetting } from "@/server/store/settings";
import { DAILY_KEPT, dailyKept } from "./keeper";

export const backupInput = z.object({ name: z.string().max(100) });
export const scheduleInput = z.object({ dailyKept: z.int().min(0).max(MOST_DAILY_BACKUPS) });

const changing = (action: string) =>
  ({ needs: "administer", action, changes: "settings" }) as const;

export const listBackups = (context: ServiceContext) =>
  guarded(context, { needs: "administer", action: "List the backups" }, async () => {
    const { shelf, failure } = context.backups;
    const [rows, kept] = [await shelf.list(), await dailyKept(context)];
    return { rows, folder: shelf.folder, dailyKept: kept, failure };
  });

export const makeBackup = (context: ServiceContext) =>
  audited(context, changing("Make a backup"), async () => {
    const { name, path } = await context.backups.make();
    return { name, messages: [backupMessages.made(path)] };
  });

export const removeBackup = (context: ServiceContext, { name }: z.output<typeof backupInput>) =>
  audited(context, changing(`Delete the backup ${name}`), async () => {
    const { shelf } = context.backups;
    if (!(await shelf.find(name))) throw backupMessages.notFound(name);
    await shelf.remove(name);
    return { messages: [backupMessages.removed(name)] };
  });

export const scheduleBackups = (context: ServiceContext, input: z.output<typeof scheduleInput>) =>
  audited(context, changing("Change the daily backups"), async () => {
    await writeSetting(context.db, DAILY_KEPT, input.dailyKept);
    return { messages: [backupMessages.scheduled(input.dailyKept)] };
  });
