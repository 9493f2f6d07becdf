import type { z } from "zod";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { chooseTransition } from "@/server/domain/planning/plan";
import { previewOf } from "@/server/domain/planning/preview";
import type { Choices } from "@/server/domain/planning/snapshots";
import { checkGroupName } from "@/server/domain/snapshots/names";
import type { Preview } from "@/server/domain/views";
import { STORE_PATIENCE_MS, within } from "@/server/drivers/waiting";
import { audited, guarded, record } from "@/server/services/access/audit";
import type { Session } from "@/server/engine/session";
import { requireApproval } from "@/server/services/approvals/gate";
import { ofCommand } from "@/server/services/approvals/previews";
import type { Actor, ServiceContext } from "@/server/services/context";
import type { previewInput, runInput } from "./inputs";
import { locationsIn, locator } from "./locations";

const issuing = ({ name, action }: z.output<typeof previewInput>) =>
  ({ needs: "operate", action: `${action} in session ${name}`, session: name }) as const;

/** Consent that was given ahead, to a whole run. It stands in for the token and for dual control. */
export interface StandingOrder {
  /** For the command's journal. */
  id?: string;
  /** As the event log should put it. */
  consent: string;
  /** Called in the session's turn. It refuses what the consent does not cover. */
  check(): Promise<void>;
}

export function consentOf({ approval }: Actor, token: string | undefined) {
  if (approval) return `with the approval of ${approval.by}`;
  return token ? "after its preview was confirmed" : "with consent given in advance";
}

/** A command as the event log names it. */
export function withChoices(command: string, { newName, priority, restoreFrom }: Choices = {}) {
  const given = [
    newName && `name ${newName}`,
    priority && `priority ${priority}`,
    restoreFrom && `from ${restoreFrom}`,
  ].filter(Boolean);
  return given.length > 0 ? `${command} (${given.join(", ")})` : command;
}

function previewNow(
  session: Session,
  locate: Awaited<ReturnType<typeof locator>>,
  { action, choices }: z.output<typeof previewInput>,
) {
  const position = session.position();
  const locationOf = locationsIn(locate(session.view()));
  return previewOf(position, chooseTransition(position, action), locationOf, choices);
}

/** A command that overwrites nothing, such as Suspend, does not even read the setting. */
async function checkDualControl(
  context: ServiceContext,
  session: Session,
  input: z.output<typeof runInput>,
) {
  const { name, action, choices } = input;
  const { command, overwrites = [] } = chooseTransition(session.position(), action);
  if (overwrites.length === 0 && !context.actor.approval) return;
  await requireApproval(context, async () => ({
    kind: "sessions.run",
    input: { name, action, choices },
    summary: `${withChoices(command, choices)} in session ${session.name}`,
    ...ofCommand(session, previewNow(session, await locator(context), input)),
  }));
}

export const previewCommand = (context: ServiceContext, input: z.output<typeof previewInput>) =>
  guarded(context, issuing(input), async (): Promise<Preview> => {
    const { engine } = context;
    const session = engine.sessions.named(input.name);
    checkGroupName(input.choices?.newName);
    const locate = await locator(context);
    // A second command waits for the first, so it is previewed on what the first leaves.
    return engine.withFreshReadings(session, () => ({
      ...previewNow(session, locate, input),
      token: session.token,
    }));
  });

export const runCommand = (
  context: ServiceContext,
  input: z.output<typeof runInput>,
  standing?: StandingOrder,
) =>
  audited(context, issuing(input), async () => {
    const { engine, actor } = context;
    const session = engine.sessions.named(input.name);
    const { choices, token } = input;
    checkGroupName(choices?.newName);
    const issued = (command: string) =>
      sessionMessages.commandIssued(
        withChoices(command, choices),
        session.name,
        standing?.consent ?? consentOf(actor, token),
      );
    const messages = await engine.command(session, input.action, {
      id: standing?.id,
      user: actor.name,
      token,
      choices,
      async onAccepted(command) {
        await (standing ? standing.check() : checkDualControl(context, session, input));
        // A database that hangs must not hold up a freeze. Any other command waits for its journal.
        await within(STORE_PATIENCE_MS, record(context, issued(command), session));
      },
    });
    return { messages };
  });
