import { z } from "zod";
import { settingMessages } from "@/server/domain/messages/settings";
import type { Engine } from "@/server/engine/engine";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import { writeSetting } from "@/server/store/settings";

const settings = z.object({ heartbeat: z.boolean() });
export type Settings = z.output<typeof settings>;

const DEFAULTS: Settings = { heartbeat: false };

export const updateSettingsInput = settings.partial().strict();

export async function getSettings({ db }: Pick<Services, "db">): Promise<Settings> {
  const rows = await db.setting.findMany({ where: { name: { in: Object.keys(DEFAULTS) } } });
  const stored = rows.map(({ name, value }) => [name, JSON.parse(value) as unknown] as const);
  return settings.parse({ ...DEFAULTS, ...Object.fromEntries(stored) });
}

export function applySettings(engine: Engine, { heartbeat }: Settings): void {
  engine.guard.heartbeat = heartbeat;
}

/** Changes the settings that are given, and answers all of them. */
export const updateSettings = (
  context: ServiceContext,
  { heartbeat }: z.output<typeof updateSettingsInput>,
) =>
  audited(context, administering("Change the settings", "settings"), async () => {
    if (heartbeat === undefined) return { settings: await getSettings(context), messages: [] };
    await writeSetting(context.db, "heartbeat", heartbeat);
    const settings = await getSettings(context);
    applySettings(context.engine, settings);
    const said = heartbeat ? settingMessages.heartbeatOn : settingMessages.heartbeatOff;
    return { settings, messages: [said()] };
  });
