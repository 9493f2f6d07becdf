import type { z } from "zod";
import { snapshotMessages } from "@/server/domain/messages/snapshots";
import { ACTION_WORDS } from "@/server/domain/snapshots/actions";
import { checkGroupName } from "@/server/domain/snapshots/names";
import { previewSnapshotAction } from "@/server/domain/snapshots/preview";
import type { Preview } from "@/server/domain/views";
import { audited, guarded, record } from "@/server/services/access/audit";
import { requireApproval } from "@/server/services/approvals/gate";
import { ofCommand } from "@/server/services/approvals/previews";
import type { ServiceContext } from "@/server/services/context";
import { consentOf, withChoices, type StandingOrder } from "@/server/services/sessions/commands";
import { groupsOf } from "./groups";
import type { previewInput, runInput } from "./inputs";

type Request = z.output<typeof previewInput>;

const acting = ({ session, group, action }: Request) =>
  ({
    needs: "operate",
    action: `${action} of snapshot group ${group} in session ${session}`,
    session,
  }) as const;

function sessionFor({ engine }: ServiceContext, request: Request) {
  const session = engine.sessions.named(request.session);
  groupsOf(session);
  checkGroupName(request.choices?.newName);
  return session;
}

export const previewAction = (context: ServiceContext, input: Request) =>
  guarded(context, acting(input), (): Promise<Preview> => {
    const session = sessionFor(context, input);
    return context.engine.withFreshReadings(session, () => ({
      ...previewSnapshotAction(session.position(), input.group, input.action, input.choices ?? {}),
      token: session.token,
    }));
  });

/** TPC-R's scripts look for these IDs, and not for a session command's. */
function completionOf({ group, action, choices = {} }: Request, session: string) {
  const { newName, priority, restoreFrom } = choices;
  if (action === "rename" && newName) return snapshotMessages.renamed(group, session, newName);
  if (priority) return snapshotMessages.prioritySet(group, session, priority);
  if (restoreFrom) return snapshotMessages.restored(group, session, restoreFrom);
  return snapshotMessages.actionCompleted(ACTION_WORDS[action].label, group, session);
}

export const runAction = (
  context: ServiceContext,
  input: z.output<typeof runInput>,
  standing?: StandingOrder,
) =>
  audited(context, acting(input), async () => {
    const { group, action, choices, token } = input;
    const session = sessionFor(context, input);
    const what = withChoices(action, choices);
    const issued = snapshotMessages.actionIssued(
      what,
      group,
      session.name,
      standing?.consent ?? consentOf(context.actor, token),
    );
    const { label, destructive } = ACTION_WORDS[action];
    const checkDualControl = () =>
      requireApproval(context, () => ({
        kind: "snapshots.run",
        input: { session: session.name, group, action, choices },
        summary: `${withChoices(label, choices)}: snapshot group ${group} in session ${session.name}`,
        ...ofCommand(
          session,
          previewSnapshotAction(session.position(), group, action, choices ?? {}),
        ),
      }));
    const messages = await context.engine.changeSnapshotGroup(session, group, action, {
      user: context.actor.name,
      token,
      choices,
      async onAccepted() {
        if (standing) await standing.check();
        else if (destructive) await checkDualControl();
        await record(context, issued, session);
      },
    });
    return { messages: [...messages, completionOf(input, session.name)] };
  });
