import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { volumeIn, type CopySet, type Role } from "@/server/domain/roles";
import { withName } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import { audited, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { namesIn } from "@/server/services/storage/volume-names";
import { copySetsNamed } from "./list";

interface RemoveRequest {
  session: string;
  /** The H1 volume of each copy set, by ID or by name. */
  h1s: string[];
  /** Forget the copy sets even if their pairs cannot be removed from the arrays. */
  force: boolean;
  /** Leave their pairs on the arrays. */
  keepOnHardware: boolean;
}

export function removeCopySets(context: ServiceContext, input: RemoveRequest) {
  const { engine, actor } = context;
  const { force, keepOnHardware } = input;
  const attempt: Attempt = {
    needs: "operate",
    action: `Remove copy sets from session ${input.session}`,
    session: input.session,
  };
  return audited(context, attempt, async () => {
    const session = engine.sessions.named(input.session);
    const copySets = [...new Set(await copySetsNamed(context, session, input.h1s))];
    const h1s = copySets.map(({ volumes }) => volumes.H1);
    // Pair by pair for one copy set, as rmcpset tells it; a summary for more.
    const [only, another] = copySets;
    const details = only && !another ? await departureOf(context, session, only) : [];
    const options = { force, keepOnHardware };
    const fromEngine = await engine.removeCopySets(session, h1s, options, actor.name);

    const how = `${force ? " by force" : ""}${keepOnHardware ? ", leaving any pairs on the arrays" : ""}`;
    return {
      messages: [
        copySetMessages.removed(session.name, h1s.length, how),
        ...details,
        copySetMessages.copySetRemoved(session.name, h1s),
        ...fromEngine,
      ],
    };
  });
}

async function departureOf(context: ServiceContext, session: Session, copySet: CopySet) {
  const { name, type } = session;
  const names = await namesIn(context, session, Object.values(copySet.volumes));
  const shown = (role: Role, id = volumeIn(copySet, role)) => withName(id, names[id]);
  if (type.rolePairs.length === 0) return [copySetMessages.volumeRemoved(name, shown("H1"))];
  return type.rolePairs.map(({ from, to }) =>
    copySetMessages.pairRemoved(name, copySet.volumes.H1, shown(from), shown(to)),
  );
}
