import type { Entry, Group } from "./entries";

export const optionId = (listId: string, { href }: Entry) => listId + href;

const reveal = (option: HTMLElement | null) => option?.scrollIntoView({ block: "nearest" });

interface ResultsProps {
  id: string;
  groups: Group[];
  active: Entry | undefined;
  onOpen: (entry: Entry) => void;
}

/** The focus stays in the search field, which names the active option. */
export function Results({ id, groups, active, onOpen }: ResultsProps) {
  return (
    <div
      id={id}
      role="listbox"
      aria-label="Results"
      className="scroll-py-9 overflow-y-auto p-2 empty:hidden"
    >
      {groups.map(({ title, entries, hasMore }) => (
        <div key={title} role="group" aria-label={title} className="not-first:mt-1">
          <p aria-hidden className="eyebrow flex justify-between px-2 py-1.5">
            {title}
            {hasMore && <span className="font-normal">There are more: keep typing</span>}
          </p>
          {entries.map((entry) => (
            <div
              key={entry.href}
              ref={entry === active ? reveal : undefined}
              id={optionId(id, entry)}
              role="option"
              aria-selected={entry === active}
              onClick={() => onOpen(entry)}
              className="hover:bg-sunken aria-selected:bg-accent-soft flex cursor-pointer gap-2.5 rounded-md px-2 py-1.5 aria-selected:shadow-[inset_2px_0_var(--color-accent)]"
            >
              <entry.icon className="text-muted mt-0.5 size-4" />
              <span className="flex min-w-0 grow flex-wrap justify-between gap-x-4">
                <span className="font-medium wrap-anywhere">{entry.label}</span>{" "}
                <span className="text-muted flex gap-2 wrap-anywhere">{entry.note}</span>
              </span>
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}
