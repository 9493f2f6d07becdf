import type { z } from "zod";
import { testHost } from "@/server/services/connection-tests/hosts";
import type { ServiceContext } from "@/server/services/context";
import { newHost, withChanges } from "./change";
import type { testHostInput } from "./inputs";
import { findHost } from "./stored-hosts";

/** Tries a host's settings as they would be with the changes, and stores nothing. */
export async function testSettings(context: ServiceContext, input: z.output<typeof testHostInput>) {
  const saved = input.id === undefined ? newHost(input) : await findHost(context, input.id);
  const settings = withChanges(saved, input);
  const { host, port, serverName, username } = settings;
  return testHost(context, { host, port, serverName: serverName ?? undefined }, async () => {
    const { name } = await context.engine.hosts.probe(settings);
    return `${username} signed in to ${name}.`;
  });
}
