import { refuse } from "@/simulator/xiv/refusal";
import { command, optional, type Command } from "./command";
import { GROUP_COMMANDS } from "./groups";
import { INVENTORY_COMMANDS } from "./inventory";
import { MIRROR_LIST_COMMANDS } from "./mirror-lists";
import { MIRROR_COMMANDS } from "./mirrors";
import { SCHEDULE_COMMANDS } from "./schedules";
import { SNAP_GROUP_COMMANDS } from "./snap-groups";
import { SNAPSHOT_COMMANDS } from "./snapshots";
import { VOLUME_COMMANDS } from "./volumes";

const help = command("Lists the commands", { command: optional }, (_, args) => ({
  tag: "command_help",
  rows: (args.command === undefined ? [...COMMANDS.keys()] : [args.command]).map((name) => {
    const { description, syntax } = commandNamed(name);
    return { name, description, syntax: `${name} ${syntax}`.trim() };
  }),
}));

export const COMMANDS: Map<string, Command> = new Map(
  Object.entries({
    help,
    ...INVENTORY_COMMANDS,
    ...VOLUME_COMMANDS,
    ...GROUP_COMMANDS,
    ...SNAPSHOT_COMMANDS,
    ...SNAP_GROUP_COMMANDS,
    ...MIRROR_LIST_COMMANDS,
    ...MIRROR_COMMANDS,
    ...SCHEDULE_COMMANDS,
  }),
);

export const commandNamed = (name: string): Command =>
  COMMANDS.get(name) ?? refuse("UNRECOGNIZED_COMMAND", `There is no command ${name}`);

export const isQuery = (name: string) => /^help$|_(list|get)$/.test(name);
