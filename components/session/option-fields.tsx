import { SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { ACCESS } from "@/server/domain/connections";
import type { Family } from "@/server/domain/ids";
import { inGroups } from "./option-groups";
import type { SessionType } from "./session";

type Option = SessionType["options"][number];
type Values = Partial<Record<string, string | number>>;

const WORDS: Partial<Record<string, string>> = {
  true: "Yes",
  false: "No",
  min_interval: "Shortest (20 s)",
};

export const choiceLabel = (choice: string) =>
  WORDS[choice] ?? choice.charAt(0).toUpperCase() + choice.slice(1);

/** With no family, as before a session's first copy set, those of every family that has the type. */
export const optionsOn = (family: Family | null, { options }: SessionType) =>
  options.filter((option) => family === null || option.family === family);

interface OptionFieldsProps {
  options: Option[];
  values?: Values;
}

export function OptionFields({ options, values = {} }: OptionFieldsProps) {
  return (
    <div className="divide-y">
      {inGroups(options).map((group) => (
        <div key={group.title} className="py-4 last:pb-0">
          {group.title && <p className="eyebrow mb-2">{group.title}</p>}
          <div className="grid gap-4 sm:grid-cols-3">
            {group.options.map((option) => (
              <OptionField key={option.name} option={option} value={values[option.name]} />
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}

/** For a session whose family is not settled, since only that family's will take effect. */
export function OptionFieldsByFamily({ options, values }: OptionFieldsProps) {
  return [...new Set(options.map(({ family }) => family))].map((family) => (
    <fieldset key={family} className="min-w-0 not-first:mt-2">
      <legend className="eyebrow pt-4">If its volumes are on {ACCESS[family].name}</legend>
      <OptionFields options={options.filter((one) => one.family === family)} values={values} />
    </fieldset>
  ));
}

function OptionField({ option, value }: { option: Option; value: Values[string] }) {
  const { name, label, help } = option;
  const field = { name, help, defaultValue: value ?? option.default };
  return "choices" in option ? (
    <SelectField
      {...field}
      label={label}
      choices={option.choices.map((choice) => ({ value: choice, label: choiceLabel(choice) }))}
    />
  ) : (
    <TextField {...field} label={`${label}, in ${option.unit}`} inputMode="numeric" />
  );
}

/** Only what was changed, so that the event log tells what someone meant to do. */
export const changedOptions = (options: Option[], form: FormValues, values: Values = {}) =>
  Object.fromEntries(
    options
      .filter((option) => form.text(option.name) !== String(values[option.name] ?? option.default))
      .map(({ name }) => [name, form.text(name)]),
  );
