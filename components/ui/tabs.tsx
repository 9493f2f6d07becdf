"use client";

import { useSearchParams } from "next/navigation";
import { Tabs as Radix } from "radix-ui";
import { type ReactNode, useEffect, useState } from "react";
import { leave, useHasUnsaved } from "./unsaved";
import { changeUrl } from "./url-state";

export interface Tab {
  id: string;
  label: string;
  count?: number;
  content: ReactNode;
}

interface TabsProps {
  label: string;
  tabs: Tab[];
  /** The URL parameters that belong to the page. The others are a tab's own, and go with it. */
  keep?: string[];
}

export function Tabs({ label, tabs, keep = [] }: TabsProps) {
  const parameters = useSearchParams();
  // A tab that appears in front of the open one does not take its place.
  const [first] = useState(tabs[0]?.id);
  const current = tabs.find(({ id }) => id === (parameters.get("tab") ?? first)) ?? tabs[0];
  // The address then has to name the open one, or a reload would show the newcomer.
  const unnamed = !parameters.has("tab") && current !== tabs[0] ? first : undefined;
  useEffect(() => {
    if (unnamed) changeUrl({ tab: unnamed });
  }, [unnamed]);
  // The focus comes back to a tab that was declined, which must not ask again.
  const activation = useHasUnsaved() ? "manual" : "automatic";
  const open = (tab: string) => {
    const dropped = [...parameters.keys()].filter((name) => !keep.includes(name));
    changeUrl({ ...Object.fromEntries(dropped.map((name) => [name, ""])), tab });
  };
  return (
    <Radix.Root
      value={current?.id}
      activationMode={activation}
      onValueChange={(tab) => leave(() => open(tab))}
    >
      <Radix.List
        aria-label={label}
        className="flex flex-wrap shadow-[inset_0_-1px_var(--color-line)]"
      >
        {tabs.map(({ id, label, count }) => (
          <Radix.Trigger
            key={id}
            value={id}
            className="text-muted hover:text-ink aria-selected:border-accent aria-selected:text-ink flex h-9 shrink-0 items-center gap-1.5 border-b-2 border-transparent px-2 font-medium -outline-offset-2 sm:px-3"
          >
            {label}
            {count !== undefined && (
              <span className="bg-line/70 rounded-full px-1.5 text-xs tabular-nums">
                {count.toLocaleString("en-US")}
              </span>
            )}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map(({ id, content }) => (
        <Radix.Content key={id} value={id} className="mt-4 space-y-4 rounded-lg">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
