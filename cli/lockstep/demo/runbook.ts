import { Refusal } from "@/server/domain/messages/message";
import type { ServiceContext } from "@/server/services/context";
import { createRunbook, draftRunbook } from "@/server/services/runbooks/definitions";

/** One sample of each family. */
const SESSIONS = ["payments-db", "erp", "mail"];

/** Adds a disaster failover of those samples that the estate had room for. */
export async function addSampleRunbook(context: ServiceContext) {
  const present = context.engine.sessions.all().map(({ name }) => name);
  const sessions = SESSIONS.filter((name) => present.includes(name));
  if (sessions.length === 0) return;
  try {
    await createRunbook(context, {
      name: "Site failover",
      description: "Fail the first site in the Lab, and then run this.",
      stages: [
        ...draftRunbook(context, { template: "failover", sessions }),
        {
          name: "Start the applications",
          steps: [{ do: "pause", text: "Start the applications at the second site." }],
        },
      ],
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.log(`Skipped the sample runbook. ${error.message}`);
  }
}
