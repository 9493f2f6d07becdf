/** What commands are called, and what they do, in an operator's words. */

/** As `cmdsess -action` takes it. */
export const actionOf = (label: string) =>
  label.toLowerCase().replaceAll("->", ":").replaceAll(" ", "_");

/** Scripts vary the case and the underscores, and REST clients send the label. */
export const isAction = (label: string, given: string) => {
  const bare = (text: string) => actionOf(text.trim()).replaceAll("_", "");
  return bare(label) === bare(given);
};

/** In the order in which commands are offered. */
const DESCRIPTIONS: [RegExp, string][] = [
  [/^Start (.+)/, "Start or resume copying $1"],
  [/^Start$/, "Prepare the FlashCopy, so that Flash takes only an instant"],
  [/^StartGC (.+)/, "Copy $1 with Global Copy, which never slows hosts and is not consistent"],
  [/^Flash$/, "Make a consistent point-in-time copy"],
  [/^Flash(H\d)/, "Make a consistent practice copy on $1"],
  [/^Create Snapshot/, "Take a snapshot of every volume at one instant"],
  [/^Restore/, "Put the volumes back as a snapshot group holds them"],
  [/^Initiate Background Copy/, "Copy every track, so that the target stands on its own"],
  [/^HyperSwap/, "Move running hosts to the other site's volumes, with no outage"],
  [/^Suspend$/, "Stop copying, and keep the copy consistent if it was"],
  [/^Suspend(H\d)H3/, "Pause Global Mirror from $1 to site 3, keeping its last consistent copy"],
  [/^Stop/, "Stop copying at once, without a freeze"],
  [/^Release I\/O/, "Let hosts write to the source again"],
  [/^Recover$/, "Make the copy available to hosts at the target site"],
  [/^RecoverH(\d)/, "Make the copy at site $1 available to hosts"],
  [/^Enable Copy to (.+)/, "Confirm that $1 may be overwritten, which offers the reverse Start"],
  [/^Re-enable Copy to (.+)/, "Undo Enable Copy, and offer the Start towards $1 again"],
  [/^Refresh States/, "Read every pair from the arrays now"],
  [/^Terminate(H\d)H3/, "Remove Global Mirror from $1 to site 3, and keep Metro Mirror"],
  [/^Terminate/, "Remove every relationship from the arrays; the next Start copies everything"],
];

export const rankOf = (label: string) => DESCRIPTIONS.findIndex(([pattern]) => pattern.test(label));

export function describeCommand(label: string): string {
  const found = DESCRIPTIONS[rankOf(label)];
  return `${found ? label.replace(...found) : label}.`;
}
