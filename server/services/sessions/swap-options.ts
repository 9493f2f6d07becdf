/** What a change of HyperSwap's options needs beforehand, and does afterwards. */
import type { Message } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { swapMessages } from "@/server/domain/messages/swap";
import { volumeIn } from "@/server/domain/roles";
import type { SessionOptions } from "@/server/domain/session-types/options";
import { hostPolicyOf } from "@/server/domain/swap/policy";
import { unmetNeed, volumeNeedOf } from "@/server/domain/swap/volumes";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { findVolumeFacts } from "@/server/store/volume-facts";
import type { Settings } from "./inputs";

/** Refuses an option that the session's copy sets do not suit. */
export async function checkVolumes(
  { db }: Services,
  { type, config, copySets }: Session,
  options: Partial<SessionOptions>,
) {
  const need = volumeNeedOf(type, options);
  if (!need?.option || need === volumeNeedOf(type, config.options)) return;
  const ids = [...copySets.values()].flatMap((set) => [volumeIn(set, "H1"), volumeIn(set, "H2")]);
  for (const volume of (await findVolumeFacts(db, ids)).values()) {
    const why = unmetNeed(need, volume);
    if (why) throw sessionMessages.optionNotOffered(need.option, why).at(need.option);
  }
}

/** Saying "no" to either also ends a disabling that was Lockstep's own. */
export function applyDisable(
  { engine }: Services,
  session: Session,
  settings: Settings,
): Message[] {
  const policy = hostPolicyOf(session.type, session.options);
  const isGiven = Object.keys(settings.options ?? {}).some((flag) => /^disableO?HS$/i.test(flag));
  if (!isGiven || !policy?.swaps) return [];
  if (policy.disabled) return [swapMessages.disabledByOperator(session.name)];
  engine.enableSwap(session);
  return [];
}
