/** The rows of channels, rules and windows, as the rest of the code wants them. */
import type { ChannelKind } from "@/server/domain/alerts/channels";
import type { Condition } from "@/server/domain/alerts/conditions";
import { splitSecrets } from "@/server/domain/alerts/settings";
import type { Destination, OpenSettings, Settings } from "@/server/domain/alerts/settings";
import { describeDestination } from "@/server/drivers/alerts/deliver";
import type { AlertChannel, AlertRule, MaintenanceWindow } from "@/server/store/generated/client";
import type { Secrets } from "@/server/store/secrets";

export const kindOf = ({ kind }: AlertChannel) => kind as ChannelKind;

export const openSettingsOf = ({ settings }: AlertChannel) => JSON.parse(settings) as OpenSettings;

/** Without its secrets, if they were sealed under another key. */
export const settingsOf = (secrets: Secrets, row: AlertChannel): Settings => ({
  ...openSettingsOf(row),
  ...(JSON.parse(secrets.unseal(row.secret) ?? "{}") as Settings),
});

export function sealDestination(secrets: Secrets, destination: Destination) {
  const parts = splitSecrets(destination);
  return {
    kind: destination.kind,
    destination: describeDestination(destination),
    settings: JSON.stringify(parts.open),
    secret: secrets.seal(JSON.stringify(parts.secrets)),
  };
}

export const ruleOf = ({ name, conditions, sessions }: AlertRule) => ({
  name,
  conditions: JSON.parse(conditions) as Condition[],
  sessions: JSON.parse(sessions) as string[],
});

export const windowOf = ({ name, startsAt, endsAt, sessions }: MaintenanceWindow) => ({
  name,
  startsAt: startsAt.getTime(),
  endsAt: endsAt.getTime(),
  sessions: JSON.parse(sessions) as string[],
});
