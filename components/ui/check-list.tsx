"use client";

import clsx from "clsx";
import { useState } from "react";
import { CONTROL, FieldGroup } from "./fields";

const FILTER_FROM = 10;

interface CheckListProps {
  name: string;
  legend: string;
  /** Undefined while they load. */
  choices: readonly string[] | undefined;
  initial: readonly string[];
}

/** Any number of names out of many. What is ticked stays in the form, loaded or in sight or not. */
export function CheckList({ name, legend, choices = [], initial }: CheckListProps) {
  const [ticked] = useState(initial);
  const [filter, setFilter] = useState("");
  const all = [...new Set([...ticked, ...choices])];
  return (
    <FieldGroup legend={legend}>
      {all.length >= FILTER_FROM && (
        <input
          type="search"
          aria-label={`Filter ${legend.toLowerCase()}`}
          placeholder="Filter"
          onChange={(event) => setFilter(event.target.value.toLowerCase())}
          className={CONTROL}
        />
      )}
      {all.length === 0 && <p className="text-muted">There are none yet.</p>}
      <div className="grid max-h-40 gap-x-3 overflow-y-auto rounded-md border px-2.5 py-1.5 empty:hidden sm:grid-cols-2">
        {all.map((value) => (
          <label
            key={value}
            className={clsx(
              "min-h-7 items-center gap-2 wrap-anywhere",
              value.toLowerCase().includes(filter) ? "flex" : "hidden",
            )}
          >
            <input
              type="checkbox"
              name={name}
              value={value}
              defaultChecked={ticked.includes(value)}
              className="size-4 shrink-0"
            />
            {value}
          </label>
        ))}
      </div>
    </FieldGroup>
  );
}
