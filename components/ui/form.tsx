"use client";

import clsx from "clsx";
import { createContext, type ReactNode, use, useEffect, useMemo, useRef } from "react";
import { type Problem, problemOf } from "@/components/api/problem";
import { ErrorNotice } from "./notice";

const FieldErrors = createContext<Problem["fields"]>({});

export const useFieldError = (name: string) => use(FieldErrors)[name];

export interface FormValues {
  text: (name: string) => string;
  all: (name: string) => string[];
  checked: (name: string) => boolean;
  file: (name: string) => File | undefined;
}

export function valuesOf(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  const all = (name: string) => data.getAll(name).filter((value) => typeof value === "string");
  const file = (name: string) =>
    data.getAll(name).find((value): value is File => value instanceof File && value.name !== "");
  return { all, file, text: (name) => all(name)[0] ?? "", checked: (name) => data.has(name) };
}

interface FormProps {
  /** Shown at the fields that it names, or else by `FormError`. */
  error: unknown;
  onSubmit: (values: FormValues) => void;
  onChange?: () => void;
  className?: string;
  children: ReactNode;
}

export function Form({ error, onSubmit, onChange, className, children }: FormProps) {
  const form = useRef<HTMLFormElement>(null);
  const fields = useMemo(() => (error ? problemOf(error).fields : {}), [error]);
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [fields]);
  return (
    <form
      ref={form}
      className={clsx("group/form", className)}
      onChange={onChange}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onSubmit(valuesOf(event.currentTarget));
      }}
    >
      <FieldErrors value={fields}>{children}</FieldErrors>
    </form>
  );
}

/** The form's error, unless one of its fields is showing it. */
export function FormError({ error }: { error: unknown }) {
  return <ErrorNotice error={error} className="group-has-aria-invalid/form:hidden" />;
}
