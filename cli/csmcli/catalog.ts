import { csmcliMessages } from "@/server/domain/messages/csmcli";
import type { Command } from "./command";
import { Failure } from "./failure";

export interface Catalog {
  /** Commands by name, under the headings of help and the reference. */
  groups: Record<string, Record<string, Command>>;
}

export const commandsIn = ({ groups }: Catalog) =>
  Object.values(groups).flatMap(Object.entries<Command>);

export function findCommand(catalog: Catalog, typed: string) {
  const name = typed.toLowerCase();
  const command = commandsIn(catalog).find(([known]) => known === name)?.[1];
  if (command) return { name, command };
  throw new Failure("syntax", csmcliMessages.unknownCommand(typed));
}
