import { CheckField, FieldGroup } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { type Condition, CONDITION_NAMES, CONDITIONS } from "@/server/domain/alerts/conditions";

export const conditionsIn = (form: FormValues) =>
  CONDITION_NAMES.filter((name) => form.all("condition").includes(name));

export function ConditionChoices({
  initial = CONDITION_NAMES,
}: {
  initial?: readonly Condition[];
}) {
  return (
    <FieldGroup legend="Conditions" className="sm:grid-cols-2">
      {CONDITION_NAMES.map((name) => (
        <CheckField
          key={name}
          name="condition"
          value={name}
          label={CONDITIONS[name].label}
          defaultChecked={initial.includes(name)}
        />
      ))}
    </FieldGroup>
  );
}
