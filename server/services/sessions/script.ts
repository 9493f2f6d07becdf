import { z } from "zod";
import type { Message } from "@/server/domain/messages/message";
import { scriptMessages } from "@/server/domain/messages/scripts";
import type { CopySet } from "@/server/domain/roles";
import { sessionLines } from "@/server/domain/scripts/configuration";
import { Mapping } from "@/server/domain/scripts/mapping";
import { goesByName } from "@/server/domain/volume-references";
import type { Session } from "@/server/engine/session";
import type { Services } from "@/server/services/context";
import { inOrder } from "@/server/services/copy-sets/list";
import { inSlices } from "@/server/services/in-slices";
import { namesIn } from "@/server/services/storage/volume-names";
import { sessionInput } from "./inputs";

const text = z
  .string()
  .max(250)
  .regex(/^\P{Cc}*$/u, "Use one line of plain text.");
const replacements = z
  .array(z.object({ from: text.min(1, "Say what is to be replaced."), to: text }))
  .max(1_000)
  .default([]);

export const scriptInput = z.object({
  /** Every session, if none is named. */
  sessions: z.array(sessionInput.shape.name).max(5_000).default([]),
  systems: replacements,
  names: replacements,
});

const HEADING = [
  "# Sessions, options and copy sets from Lockstep. To make them: csmcli -script FILE",
  "# The storage systems must have been added. It starts nothing, and changes nothing on them.",
];

const volumesOf = ({ volumes }: CopySet) => Object.values(volumes);

async function configurationOf(services: Services, session: Session) {
  const { name, type, config, options } = session;
  const all = inOrder(session);
  const named = [...session.systems].some(goesByName) ? all : [];
  const names = await namesIn(services, session, named.flatMap(volumesOf));
  // Another volume may have a lost one's ID by now.
  const broken = new Set(named.filter((set) => !volumesOf(set).every((id) => id in names)));
  const lost = [...broken].map(({ volumes }) => volumes.H1);
  const copySets = all.filter((set) => !broken.has(set));
  return { ...config, name, type, options, names, copySets, lost };
}

/** The same configuration always gives the same text, so that two exports can be compared. */
export async function exportScript(services: Services, input: z.output<typeof scriptInput>) {
  const { engine, inventory } = services;
  const mapping = new Mapping(input);
  const named = [...new Set(input.sessions)].map((name) => engine.sessions.named(name));
  const sessions = named.length > 0 ? named : engine.sessions.all();
  await inventory.catchUp(new Set(sessions.flatMap(({ systems }) => [...systems])));

  const blocks = [HEADING];
  const warnings: Message[] = [];
  let copySets = 0;
  for (const session of sessions.sort((one, other) => (one.name < other.name ? -1 : 1))) {
    const configuration = await configurationOf(services, session);
    const lines = await inSlices(sessionLines(configuration, mapping));
    if (configuration.lost.length > 0) {
      const warning = scriptMessages.leftOut(session.name, configuration.lost);
      warnings.push(warning);
      lines.push(`# ${warning.text}`);
    }
    blocks.push(lines);
    copySets += configuration.copySets.length;
  }
  mapping.refuseUnused();
  return {
    script: `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`,
    messages: [scriptMessages.exported(sessions.length, copySets), ...warnings],
  };
}
