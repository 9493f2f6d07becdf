/** What the arrays say of a Global Mirror now. */
import type { z } from "zod";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { whyNoExposure } from "@/server/domain/rpo/exposure";
import { asRefusal } from "@/server/engine/arrays";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import type { detailsInput } from "./inputs";
import { globalMirrorsOf, groupsOf, keptGroupOf } from "./role-pairs";

async function masterDetails({ rpo }: ServiceContext, session: Session) {
  const noMaster = () => rpoMessages.noMaster(session.name, session.state);
  const groups = groupsOf(session);
  const group = groups?.master === null ? null : groups && session.runtime.groups[groups.leg.from];
  if (!group) throw noMaster();
  // Asked first, since it is what names the cause when the master's array is silent.
  const metrics = await asRefusal(() => rpo.metrics(group));
  const master = groupsOf(session)?.master;
  if (!master) throw noMaster();
  const attempts = metrics.formed + metrics.failed;
  return {
    keeper: "lockstep" as const,
    ...master,
    ...metrics,
    subordinates: group.subordinates,
    successPercent: attempts > 0 ? Math.floor((100 * metrics.formed) / attempts) : null,
    exposureSeconds: session.view().exposureSeconds,
  };
}

function keptDetails(session: Session) {
  const [group, view] = [keptGroupOf(session), session.view()];
  if (!group) throw rpoMessages.noKeptGroup(session.name, session.state);
  const { name, flow, linked, fault, pace } = group;
  const { exposureSeconds, recoverable } = view;
  const keeper = "array" as const;
  return {
    ...{ keeper, name, flow, linked, fault, pace, exposureSeconds },
    imageAt: recoverable.at,
    queriedAt: Date.now(),
    noExposure: exposureSeconds === null ? whyNoExposure({ ...view, keeper }) : null,
  };
}

export async function detailsOf(context: ServiceContext, input: z.output<typeof detailsInput>) {
  const session = context.engine.sessions.named(input.session);
  globalMirrorsOf(session);
  return session.type.keeper === "array" ? keptDetails(session) : masterDetails(context, session);
}
