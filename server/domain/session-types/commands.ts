/** What commands are called, and what they do, in an operator's words. */

/** As `cmdsess -action` takes it. */
export const actionOf = (label: string) =>
  label.toLowerCase().replaceAll("->", ":").replaceAll(" ", "_");

/** Scripts vary the case and the underscores, and REST clients send the label. */
export const isAction = (label: string, given: string) => {
  const bare = (text: string) => actionOf(text.trim()).replaceAll("_", "");
  return bare(label) === bare(given);
};

const DESCRIPTIONS: [RegExp, string][] = [
  [/^StartGC (.+)/, "Copy $1 with Global Copy, which never slows hosts and is not consistent"],
  [/^Start (.+)/, "Start or resume copying $1"],
  [/^Suspend(H\d)H3/, "Pause Global Mirror from $1 to site 3, keeping its last consistent copy"],
  [/^Suspend/, "Stop copying, and keep the copy consistent if it was"],
  [/^Stop/, "Stop copying without making the targets consistent"],
  [/^RecoverH(\d)/, "Make the copy at site $1 available to hosts"],
  [/^Recover/, "Make the copy available to hosts at the target site"],
  [/^Enable Copy to (.+)/, "Confirm that $1 may be overwritten, which offers the reverse Start"],
  [/^Re-enable Copy to (.+)/, "Undo Enable Copy, and offer the Start towards $1 again"],
  [/^Flash(H\d)/, "Make a consistent practice copy on $1"],
  [/^Flash/, "Make a consistent point-in-time copy"],
  [/^Initiate Background Copy/, "Copy every track, so that the target stands on its own"],
  [/^Release I\/O/, "Let hosts write to the source again"],
  [/^Refresh States/, "Read every pair from the arrays now"],
  [/^Terminate(H\d)H3/, "Remove Global Mirror from $1 to site 3, and keep Metro Mirror"],
  [/^Terminate/, "Remove every relationship from the arrays; the next Start copies everything"],
];

export function describeCommand(label: string): string {
  const found = DESCRIPTIONS.find(([pattern]) => pattern.test(label));
  return `${found ? label.replace(...found) : label}.`;
}
