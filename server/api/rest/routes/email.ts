import { flag, looseList, oneOf, optional } from "@/server/api/rest/fields";
import { action, reading } from "@/server/api/rest/route";
import { CONDITION_NAMES, type Condition } from "@/server/domain/alerts/conditions";
import { alertMessages } from "@/server/domain/messages/alerts";
import { restMessages } from "@/server/domain/messages/rest";
import { sessionNames } from "@/server/services/alerts/change";
import { listChannels } from "@/server/services/alerts/channels";
import { addRecipients, recipientAddresses } from "@/server/services/alerts/recipients";
import { listRules } from "@/server/services/alerts/rules";
import type { ServiceContext } from "@/server/services/context";

/** CSM's `config`, `task_success` and `task_failed` have no counterpart. */
const ALERT_TYPES: Record<string, Condition[]> = {
  session: ["state", "status", "protection"],
  session_rpo: ["rpo"],
  comm: ["connection"],
  pathing: ["path"],
  server_status: ["standby"],
  active_standby_connected: ["standby"],
  active_standby_disconnected: ["standby"],
  all: CONDITION_NAMES,
};

const emailChannels = async (context: ServiceContext) =>
  (await listChannels(context)).filter(({ kind }) => kind === "email");

export const emailRoutes = [
  reading("GET /system/notification/email/alert", {
    summary: "Whether there is an email channel, and who gets what.",
    needs: "view",
    async run(context) {
      const [channels, rules] = [await emailChannels(context), await listRules(context)];
      const recipients = channels.map(({ name, settings }) => ({
        channel: name,
        addresses: settings.to ?? [],
        rules: rules
          .filter(({ channel }) => channel === name)
          .map(({ conditions, sessions }) => ({ conditions, sessions })),
      }));
      return { enabled: channels.length > 0, recipients };
    },
  }),
  action("PUT /system/notification/email/alert", {
    summary: "Confirm that email is on. Turning it off is refused, since there is no such switch.",
    needs: "administer",
    fields: { enabled: flag },
    async run(context, { enabled }) {
      const isOn = (await emailChannels(context)).length > 0;
      if (enabled && !isOn) throw alertMessages.noMailServer();
      if (!enabled && isOn) {
        throw restMessages.lacking(
          "a switch for all email",
          "Remove the email channels, or silence alerts with a maintenance window.",
        );
      }
      return { messages: [restMessages.emailIs(isOn ? "on" : "off")] };
    },
  }),
  action("PUT /system/notification/email/recipients", {
    summary: "Send one type of alert to more addresses, for some sessions or all.",
    needs: "administer",
    fields: {
      addresses: looseList(50).pipe(recipientAddresses),
      alert_type: oneOf(ALERT_TYPES),
      session_names: optional(looseList(1_000).pipe(sessionNames)),
    },
    run: (context, { addresses, alert_type: conditions, session_names: sessions = [] }) =>
      addRecipients(context, { addresses, conditions, sessions }),
  }),
];
