import { SelectField, TextField } from "@/components/ui/fields";

import type { FormValues } from "@/components/ui/form";
import type { SessionType } from "./session";

type Option = SessionType["options"][number];
type Values = Partial<Record<string, string | number>>;

const WORDS: Partial<Record<string, string>> = { true: "Yes", false: "No" };

export const choiceLabel = (choice: string) =>
  WORDS[choice] ?? choice.charAt(0).toUpperCase() + choice.slice(1);

export function OptionFields({ options, values = {} }: { options: Option[]; values?: Values }) {
  return options.map((option) => {
    const { name, label, help } = option;
    const field = { name, help, defaultValue: values[name] ?? option.default };
    return "choices" in option ? (
      <SelectField
        key={name}
        {...field}
        label={label}
        choices={option.choices.map((value) => ({ value, label: choiceLabel(value) }))}
      />
    ) : (
      <TextField key={name} {...field} label={`${label}, in ${option.unit}`} inputMode="numeric" />
    );
  });
}

/** Only what was changed, so that the event log tells what someone meant to do. */
export const changedOptions = (options: Option[], form: FormValues, values: Values = {}) =>
  Object.fromEntries(
    options
      .filter((option) => form.text(option.name) !== String(values[option.name] ?? option.default))
      .map(({ name }) => [name, form.text(name)]),
  );
