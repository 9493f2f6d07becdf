"use client";

import clsx from "clsx";
import { Search } from "lucide-react";
import { useEffect, useState } from "react";
import { type Choice, CONTROL, Options } from "./fields";
import { setFilters } from "./table-state";
import { useUrlParameter } from "./url-state";

const TYPING_PAUSE_MS = 250;

export function SearchFilter({ label, name = "search" }: { label: string; name?: string }) {
  const applied = useUrlParameter(name) ?? "";
  const [draft, setDraft] = useState<string>();
  if (draft === applied) setDraft(undefined);
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => setFilters({ [name]: draft }), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [name, draft]);
  return (
    <div className="relative w-full sm:w-56">
      <Search className="text-muted pointer-events-none absolute top-2.25 left-2.5 size-3.5" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={draft ?? applied}
        onChange={(event) => setDraft(event.target.value)}
        className={clsx(CONTROL, "w-full pl-8")}
      />
    </div>
  );
}

interface SelectFilterProps {
  name: string;
  label: string;
  choices: readonly Choice[];
}

export function SelectFilter({ name, label, choices }: SelectFilterProps) {
  return (
    <select
      aria-label={label}
      value={useUrlParameter(name) ?? ""}
      onChange={(event) => setFilters({ [name]: event.target.value })}
      className={clsx(CONTROL, "field-sizing-content max-w-52")}
    >
      <option value="">{label}: all</option>
      <Options choices={choices} />
    </select>
  );
}

export function CheckFilter({ name, label }: { name: string; label: string }) {
  return (
    <label className="flex h-8 items-center gap-2 px-1">
      <input
        type="checkbox"
        checked={useUrlParameter(name) !== undefined}
        onChange={(event) => setFilters({ [name]: event.target.checked ? "yes" : "" })}
        className="size-4"
      />
      {label}
    </label>
  );
}

export function DayFilter({ name, label }: { name: string; label: string }) {
  const applied = useUrlParameter(name) ?? "";
  // A day that is half typed reads as empty, so the field is not set from the URL at each key.
  const follow = (input: HTMLInputElement | null) => {
    if (input && input !== document.activeElement) input.value = applied;
  };
  return (
    <label className="text-muted flex items-center gap-2 pl-1">
      {label}
      <input
        ref={follow}
        type="date"
        max="9999-12-30"
        onChange={(event) => setFilters({ [name]: event.target.value })}
        className={CONTROL}
      />
    </label>
  );
}
