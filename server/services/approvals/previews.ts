/** What an approver is shown of a change to a session, and what it is bound to. */
import type { CopySet } from "@/server/domain/roles";
import type { VolumeNames } from "@/server/domain/volume-references";
import { withName } from "@/server/domain/volume-references";
import type { Preview } from "@/server/domain/views";
import { count } from "@/server/domain/words";
import type { Session } from "@/server/engine/session";
import type { Request } from "./gate";

const COPY_SETS_SHOWN = 50;

export const ofCommand = (
  session: Session,
  { prompt, description, steps }: Omit<Preview, "token">,
): Pick<Request, "session" | "details" | "facts"> => ({
  session,
  details: [prompt?.text ?? description, ...steps.map((step, at) => `Step ${at + 1}: ${step}`)],
  facts: [session.token, session.options],
});

/** It binds the route and not the state, which passes from Preparing to Prepared by itself. */
export function ofAddition(
  session: Session,
  sets: CopySet[],
  names: VolumeNames,
  schedule?: string,
): Request {
  const { route } = session.view();
  const lineOf = ({ volumes }: CopySet) =>
    Object.entries(volumes)
      .map(([role, id]) => `${role} ${withName(id, names[id])}`)
      .join(", ");
  const rest = sets.length - COPY_SETS_SHOWN;
  return {
    kind: "copySets.add",
    input: {
      session: session.name,
      copySets: sets.map(({ volumes }) => volumes),
      offset: 0,
      limit: 0,
    },
    session,
    summary: `Add ${count(sets.length, "copy set")} to session ${session.name}`,
    details: [
      schedule
        ? `Their targets are overwritten when the schedule ${schedule} next runs.`
        : `The session is copying ${route}, so their targets are overwritten at once.`,
      ...sets.slice(0, COPY_SETS_SHOWN).map(lineOf),
      ...(rest > 0 ? [`And ${count(rest, "more copy set")}.`] : []),
    ],
    facts: [session.runtime.route, session.options, sets],
  };
}
