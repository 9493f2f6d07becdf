import { copySetMessages } from "@/server/domain/messages/copy-sets";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import type { Session } from "@/server/engine/session";
import { audited, type Attempt } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import { copySetNamed } from "./list";

interface RemoveRequest {
  session: string;
  /** The H1 volume of each copy set. */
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
    const copySets = [...new Set(input.h1s.map((h1) => copySetNamed(session, h1)))];
    const h1s = copySets.map(({ volumes }) => volumes.H1);
    const options = { force, keepOnHardware };
    const fromEngine = await engine.removeCopySets(session, h1s, options, actor.name);

    const how = `${force ? " by force" : ""}${keepOnHardware ? ", leaving any pairs on the arrays" : ""}`;
    return {
      messages: [
        copySetMessages.removed(session.name, h1s.length, how),
        // Pair by pair for one copy set, as rmcpset tells it; a summary for more.
        ...(copySets.length === 1 ? copySets.flatMap((only) => pairsRemoved(session, only)) : []),
        copySetMessages.copySetRemoved(session.name, h1s),
        ...fromEngine,
      ],
    };
  });
}

const pairsRemoved = ({ name, type }: Session, copySet: CopySet) =>
  type.rolePairs.map(({ from, to }) => {
    const [source, target] = [volumeIn(copySet, from), volumeIn(copySet, to)];
    return copySetMessages.pairRemoved(name, copySet.volumes.H1, source, target);
  });
