import type { z } from "zod";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { chooseTransition } from "@/server/domain/planning/plan";
import { previewOf } from "@/server/domain/planning/preview";
import type { Preview } from "@/server/domain/views";
import { audited, guarded, record } from "@/server/services/access/audit";
import type { ServiceContext } from "@/server/services/context";
import type { previewInput, runInput } from "./inputs";
import { locator } from "./locations";

const issuing = ({ name, action }: z.output<typeof previewInput>) =>
  ({ needs: "operate", action: `${action} in session ${name}`, session: name }) as const;

export const previewCommand = (context: ServiceContext, input: z.output<typeof previewInput>) =>
  guarded(context, issuing(input), async (): Promise<Preview> => {
    const { engine } = context;
    const session = engine.sessions.named(input.name);
    const locate = await locator(context);
    // A second command waits for the first, so it is previewed on what the first leaves.
    return engine.withFreshReadings(session, () => {
      const position = session.position();
      const transition = chooseTransition(position, input.action);
      const { sites } = locate(session.view());
      const locationOf = (site: number) => sites.find((one) => one.site === site)?.location ?? null;
      return { ...previewOf(position, transition, locationOf), token: session.token };
    });
  });

export const runCommand = (context: ServiceContext, input: z.output<typeof runInput>) =>
  audited(context, issuing(input), async () => {
    const { engine, actor } = context;
    const session = engine.sessions.named(input.name);
    const consent = input.token
      ? "after its preview was confirmed"
      : "with consent given in advance";
    const messages = await engine.command(session, input.action, {
      user: actor.name,
      token: input.token,
      onAccepted: (command) =>
        record(context, sessionMessages.commandIssued(command, session.name, consent), session),
    });
    return { messages };
  });
