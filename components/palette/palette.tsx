import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { LoaderCircle, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { Dialog as Radix } from "radix-ui";
import { type KeyboardEvent, useEffect, useEffectEvent, useId, useRef, useState } from "react";
import { trpc } from "@/components/api/client";
import { useDestinations } from "@/components/shell/pages";
import { Scrim } from "@/components/ui/dialog";
import { ErrorNotice, Notice } from "@/components/ui/notice";
import { leave } from "@/components/ui/unsaved";
import { count } from "@/server/domain/words";
import { type Entry, groupsOf, likeliest } from "./entries";
import { optionId, Results } from "./results";

/** A search reads every volume, so it waits for a pause in the typing. */
const TYPING_PAUSE_MS = 150;

const MOVES: Partial<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

/** Gives what was found last, while the answer for `text` is on its way. */
function useFound(text: string) {
  const [asked, setAsked] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setAsked(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const { data, error, isPending, isPlaceholderData } = useQuery({
    ...trpc.search.find.queryOptions({ text: asked }),
    enabled: asked !== "",
    placeholderData: keepPreviousData,
  });
  if (text === "") return { isBehind: false };
  return {
    found: asked ? data : undefined,
    error,
    isBehind: asked !== text || isPending || isPlaceholderData,
  };
}

export function Palette({ onClose, onLeave }: { onClose: () => void; onLeave: () => void }) {
  const focusAfter = useRef(document.activeElement);
  const [typed, setTyped] = useState("");
  const [chosenHref, setChosenHref] = useState<string>();
  const [opensOnceFound, setOpensOnceFound] = useState(false);
  const [listId, router, pages] = [useId(), useRouter(), useDestinations()];
  const text = typed.trim();
  const { found, error, isBehind } = useFound(text);
  const groups = groupsOf(text, pages, found);
  const entries = groups.flatMap((group) => group.entries);
  const chosen = entries.find(({ href }) => href === chosenHref);
  const active = chosen ?? likeliest(groups, text);
  const Icon = isBehind ? LoaderCircle : Search;

  function open(entry: Entry | undefined) {
    if (!entry) return;
    focusAfter.current = document.querySelector("main");
    leave(() => router.push(entry.href));
    onLeave();
  }

  // Enter straight after typing must not open what an earlier text found.
  const openActive = useEffectEvent(() => open(active));
  useEffect(() => {
    if (opensOnceFound && !isBehind) openActive();
  }, [opensOnceFound, isBehind]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    const move = MOVES[event.key];
    if (!move && event.key !== "Enter") return;
    event.preventDefault();
    if (!move && isBehind && !chosen) setOpensOnceFound(true);
    else if (!move) open(active);
    else if (active)
      setChosenHref(entries.at((entries.indexOf(active) + move) % entries.length)?.href);
  }

  return (
    <Radix.Root open onOpenChange={onClose}>
      <Scrim>
        <Radix.Content
          aria-describedby={undefined}
          onCloseAutoFocus={() => {
            if (focusAfter.current instanceof HTMLElement)
              focusAfter.current.focus({ preventScroll: true });
          }}
          className="bg-surface flex max-h-[min(100%,34rem)] w-full max-w-2xl flex-col overflow-hidden rounded-xl border shadow-2xl outline-none"
        >
          <Radix.Title className="sr-only">Search</Radix.Title>
          <div className="flex shrink-0 items-center gap-2.5 border-b px-4">
            <Icon className={isBehind ? "text-muted size-4 animate-spin" : "text-muted size-4"} />
            <input
              role="combobox"
              aria-label="Search"
              aria-autocomplete="list"
              aria-expanded={entries.length > 0}
              aria-controls={listId}
              aria-activedescendant={active && optionId(listId, active)}
              placeholder="A session, volume, system, runbook or page"
              autoComplete="off"
              autoCapitalize="none"
              spellCheck={false}
              maxLength={200}
              value={typed}
              onChange={({ target }) => {
                setTyped(target.value);
                setChosenHref(undefined);
                setOpensOnceFound(false);
              }}
              onKeyDown={onKeyDown}
              className="placeholder:text-muted h-12 min-w-0 grow text-base outline-none"
            />
            <Radix.Close className="text-muted hover:bg-sunken rounded-md px-2 py-1 text-xs font-medium">
              Close
            </Radix.Close>
          </div>
          <ErrorNotice error={error} className="m-2" />
          {found?.stored === null && (
            <Notice tone="warning" className="m-2">
              The database is lost, so only sessions and pages can be found.
            </Notice>
          )}
          <Results id={listId} groups={groups} active={active} onOpen={open} />
          <p
            role="status"
            className={entries.length > 0 ? "sr-only" : "text-muted p-6 text-center"}
          >
            {isBehind
              ? "Searching…"
              : entries.length > 0
                ? count(entries.length, "result")
                : !error && "Nothing matches. Volumes are found by ID or name."}
          </p>
        </Radix.Content>
      </Scrim>
    </Radix.Root>
  );
}
