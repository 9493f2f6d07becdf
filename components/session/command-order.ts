import type { CommandView } from "@/server/domain/views";

/** Starting, then stopping and recovering, then what is seldom wanted. Terminate comes last. */
const GROUPS = [
  [/^Start /, /^Start/, /^Flash/, /^Initiate/, /^Create/],
  [/^Release/, /^HyperSwap/, /^Suspend/, /^Stop/, /^Recover/, /^Restore/, /^Enable/, /^Re-enable/],
  [/^Refresh/, /^(?!Terminate)/, /^Terminate./, /^Terminate/],
];

export function inGroups(commands: readonly CommandView[]): CommandView[][] {
  const placeOf = ({ label }: CommandView) => GROUPS.flat().find((pattern) => pattern.test(label));
  return GROUPS.map((patterns) =>
    patterns.flatMap((pattern) => commands.filter((command) => placeOf(command) === pattern)),
  ).filter((group) => group.length > 0);
}
