/** Email for one more address, with no need to give the mail server's settings again. */
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { CONDITION_NAMES, type Condition } from "@/server/domain/alerts/conditions";
import { settingChanges, withChanges } from "@/server/domain/alerts/settings";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import { listed } from "@/server/domain/words";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import type { AlertChannel } from "@/server/store/generated/client";
import { change, checkedSessions, newKey, sessionNames } from "./change";
import { addRuleInput } from "./rules";
import { ruleOf, sealDestination, settingsOf } from "./stored";

/** Each names a channel, and with a number its rules. */
export const recipientAddresses = z
  .array(z.string().max(90))
  .max(50)
  .pipe(settingChanges.shape.to.unwrap());

export const addRecipientsInput = addRuleInput
  .pick({ conditions: true })
  .extend({ addresses: recipientAddresses, sessions: sessionNames });

interface Wish {
  conditions: Condition[];
  /** None is all of them. */
  sessions: string[];
}

/** Each address has a channel of its name, made like the first email channel. All or none are added. */
export const addRecipients = (
  context: ServiceContext,
  input: z.output<typeof addRecipientsInput>,
) =>
  change(context, `Add the email recipients ${listed(input.addresses)}`, async () => {
    const wish = {
      conditions: CONDITION_NAMES.filter((name) => input.conditions.includes(name)),
      sessions: checkedSessions(context, input.sessions).sort(),
    };
    const addresses = [...new Set(input.addresses)];
    await context.db.$transaction(async (tx) => {
      const model = await tx.alertChannel.findFirst({
        where: { kind: "email" },
        orderBy: { key: "asc" },
      });
      if (!model) throw says.noMailServer();
      for (const address of addresses) await subscribe(context, tx, model, address, wish);
    });
    const whose = listed(wish.sessions, 20) || "every session";
    return {
      messages: [says.recipientsAdded(listed(addresses, 20), wish.conditions.join(", "), whose)],
    };
  });

async function subscribe(
  { secrets }: ServiceContext,
  tx: Transaction,
  model: AlertChannel,
  address: string,
  wish: Wish,
) {
  const [channels, rules] = [await tx.alertChannel.findMany(), await tx.alertRule.findMany()];
  const channelKey = keyOf(address);
  const own = rules.filter((rule) => rule.channelKey === channelKey).map(ruleOf);
  const isTheirs = (row: AlertChannel) =>
    row.key === channelKey && settingsOf(secrets, row).to?.some((to) => keyOf(to) === channelKey);
  if (channels.some(isTheirs)) {
    // A channel without rules gets everything, and a rule would narrow it.
    if (own.length === 0 || own.some((rule) => isDeepStrictEqual({ ...rule, ...wish }, rule)))
      return;
  } else {
    const destination = withChanges("email", settingsOf(secrets, model), { to: [address] });
    await tx.alertChannel.create({
      data: {
        key: newKey("alert channel", address, channels),
        name: address,
        quietSeconds: model.quietSeconds,
        notBefore: new Date(),
        ...sealDestination(secrets, destination),
      },
    });
  }

  let number = 1;
  while (rules.some(({ key }) => key === keyOf(`${address} ${number}`))) number++;
  const name = `${address} ${number}`;
  await tx.alertRule.create({
    data: {
      key: newKey("alert rule", name, rules),
      name,
      channelKey,
      conditions: JSON.stringify(wish.conditions),
      sessions: JSON.stringify(wish.sessions),
    },
  });
}
