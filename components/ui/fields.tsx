"use client";

import clsx from "clsx";
import { OctagonAlert } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";
import { useFieldError } from "./form";

export const CONTROL =
  "h-8 min-w-0 rounded-md border border-edge bg-surface px-2 text-sm text-ink placeholder:text-muted focus-visible:-outline-offset-1 disabled:border-line disabled:bg-sunken disabled:text-muted aria-invalid:border-danger";

const FILE_CONTROL = "file:text-accent file:mr-2 file:h-full file:cursor-pointer file:font-medium";

interface Labelled {
  /** The input's name in the API, so that the server's error finds it. */
  name: string;
  label: ReactNode;
  help?: ReactNode;
  /** An error found in the browser. */
  error?: string;
}

function useField({ name, help, error: ownError }: Omit<Labelled, "label">) {
  const id = useId();
  const serverError = useFieldError(name);
  const error = ownError ?? serverError;
  const control = {
    id,
    name,
    "aria-invalid": error ? true : undefined,
    "aria-describedby": (error ?? help) ? `${id}-notes` : undefined,
  };
  const notes = (error ?? help) && (
    <div id={`${id}-notes`} className="space-y-1 text-xs">
      {error && (
        <p role="alert" className="text-danger flex gap-1 font-medium wrap-anywhere">
          <OctagonAlert className="mt-px size-3.5" />
          {error}
        </p>
      )}
      {help && <p className="text-muted">{help}</p>}
    </div>
  );
  return { control, notes };
}

interface TextFieldProps extends Labelled, Omit<ComponentProps<"input">, "name"> {
  mono?: boolean;
  /** Offered while typing. */
  suggestions?: readonly string[];
}

export function TextField(props: TextFieldProps) {
  const { name, label, help, error, mono, suggestions, className, ...input } = props;
  const { control, notes } = useField({ name, help, error });
  const list = suggestions && `${control.id}-list`;
  return (
    <div className={clsx("flex min-w-0 flex-col gap-1", className)}>
      <label htmlFor={control.id} className="font-medium">
        {label}
      </label>
      <input
        autoComplete="off"
        spellCheck={false}
        list={list}
        {...input}
        {...control}
        className={clsx(CONTROL, mono && "font-mono", input.type === "file" && FILE_CONTROL)}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      {notes}
    </div>
  );
}

export type Choice = string | { value: string; label: string };

const spelledOut = (choice: Choice) =>
  typeof choice === "string" ? { value: choice, label: choice } : choice;

export function Options({ choices }: { choices: readonly Choice[] }) {
  return choices.map(spelledOut).map(({ value, label }) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

interface SelectFieldProps extends Labelled, Omit<ComponentProps<"select">, "name"> {
  choices: readonly Choice[];
}

export function SelectField(props: SelectFieldProps) {
  const { name, label, help, error, choices, className, ...select } = props;
  const { control, notes } = useField({ name, help, error });
  return (
    <div className={clsx("flex min-w-0 flex-col gap-1", className)}>
      <label htmlFor={control.id} className="font-medium">
        {label}
      </label>
      <select {...select} {...control} className={CONTROL}>
        <Options choices={choices} />
      </select>
      {notes}
    </div>
  );
}

/** A checkbox, or a radio button with `type="radio"`. */
export function CheckField(props: Labelled & Omit<ComponentProps<"input">, "name">) {
  const { name, label, help, error, className, ...input } = props;
  const { control, notes } = useField({ name, help, error });
  return (
    <div className={clsx("flex gap-2 py-0.5", className)}>
      <input type="checkbox" {...input} {...control} className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0">
        <label htmlFor={control.id} className="block font-medium wrap-anywhere">
          {label}
        </label>
        {notes}
      </div>
    </div>
  );
}

export function FieldGroup(props: { legend: string; className?: string; children: ReactNode }) {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-2 font-semibold">{props.legend}</legend>
      <div className={clsx("grid gap-2", props.className)}>{props.children}</div>
    </fieldset>
  );
}
