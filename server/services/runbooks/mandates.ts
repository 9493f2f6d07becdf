/** A run has no rights of its own. Each step is done with those that its user has at that moment. */
import { holds, keyOf } from "@/server/domain/access";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import type { Mandate } from "@/server/domain/runbooks/run";
import { presentRights } from "@/server/services/access/rights";
import { SYSTEM_ACTOR, type ServiceContext, type Services } from "@/server/services/context";

export async function actingFor(
  services: Services,
  { user: name, address }: Pick<Mandate, "user" | "address">,
): Promise<ServiceContext> {
  if (name === SYSTEM_ACTOR.name) return { ...services, actor: SYSTEM_ACTOR };
  const rights = await presentRights(services.db, keyOf(name));
  if (!rights || !holds(rights.role, "operate")) throw says.actorGone(name);
  return { ...services, actor: { name, address, loginId: null, ...rights } };
}
