import { SelectField, TextField } from "@/components/ui/fields";
import { formatTime } from "@/components/ui/format";
import type { Outputs } from "@/server/api/trpc/router";
import { GROUP_NAME_RULE } from "@/server/domain/snapshots/names";

export type Group = Outputs["snapshots"]["list"]["rows"][number];

const PRIORITY_NOTES: Partial<Record<number, string>> = { 1: "deleted last", 4: "deleted first" };

export const priorityLabel = (priority: number) =>
  PRIORITY_NOTES[priority] ? `${priority} (${PRIORITY_NOTES[priority]})` : `${priority}`;

export function PriorityField({ value = 1 }: { value?: number }) {
  return (
    <SelectField
      name="priority"
      label="Deletion priority"
      help="When its pool runs out of space, the array deletes snapshots by itself, 4 first."
      defaultValue={value}
      choices={[1, 2, 3, 4].map((one) => ({ value: `${one}`, label: priorityLabel(one) }))}
    />
  );
}

/** Without a present name, one may be left to the server. */
export function NameField({ value }: { value?: string }) {
  const isOptional = value === undefined;
  return (
    <TextField
      name="newName"
      label={isOptional ? "Name (optional)" : "New name"}
      help={GROUP_NAME_RULE}
      placeholder={isOptional ? "The session's name and the next number" : undefined}
      defaultValue={value}
      required={!isOptional}
      autoFocus
    />
  );
}

interface SourceFieldProps {
  groups: Pick<Group, "name" | "takenAt">[];
  value: string;
  onChange: (name: string) => void;
}

export function SourceField({ groups, value, onChange }: SourceFieldProps) {
  return (
    <SelectField
      name="restoreFrom"
      label="Restore from"
      value={value}
      onChange={(event) => onChange(event.target.value)}
      choices={groups.map(({ name, takenAt }) => ({
        value: name,
        label: takenAt === null ? name : `${name} (${formatTime(takenAt)})`,
      }))}
    />
  );
}
