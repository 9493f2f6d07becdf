import { ArrowRightLeft, Database, ListChecks, type LucideIcon, Server } from "lucide-react";
import type { ReactNode } from "react";
import { runbookHref } from "@/components/runbooks/links";
import { StatusBadge } from "@/components/sessions/badges";
import { sessionHref } from "@/components/sessions/session-link";
import type { Destination } from "@/components/shell/pages";
import { systemHref, systemName } from "@/components/storage/system";
import type { Outputs } from "@/server/api/trpc/router";
import { bestMatches } from "@/server/domain/search";
import { listed } from "@/server/domain/words";

export type Found = Outputs["search"]["find"];

export interface Entry extends Destination {
  note?: ReactNode;
}

export interface Group {
  title: string;
  entries: Entry[];
  hasMore?: boolean;
}

function groupOf<Row>(
  title: string,
  icon: LucideIcon,
  found: { rows: Row[]; hasMore: boolean } | undefined,
  entryOf: (row: Row) => Omit<Entry, "icon">,
): Group {
  const entries = found?.rows.map((row) => ({ icon, ...entryOf(row) })) ?? [];
  return { title, entries, hasMore: found?.hasMore };
}

export function groupsOf(text: string, pages: Destination[], found: Found | undefined): Group[] {
  const { runbooks, systems, volumes } = found?.stored ?? {};
  return [
    groupOf("Sessions", ArrowRightLeft, found?.sessions, ({ name, state, status }) => ({
      href: sessionHref(name),
      label: name,
      note: (
        <>
          {state} <StatusBadge status={status} />
        </>
      ),
    })),
    groupOf("Runbooks", ListChecks, runbooks, ({ name, description }) => ({
      href: runbookHref(name),
      label: name,
      note: description,
    })),
    {
      title: "Pages",
      entries: bestMatches(pages, text, ({ label, keywords = "" }) => [label, keywords]),
    },
    groupOf("Storage systems", Server, systems, ({ id, location }) => ({
      href: systemHref(id),
      label: systemName(id),
      note: location,
    })),
    groupOf("Volumes", Database, volumes, ({ id, name, sessions }) => ({
      href: `/volumes?${new URLSearchParams({ search: id }).toString()}`,
      label: id,
      note: [name, sessions.length > 0 && `in ${listed(sessions)}`].filter(Boolean).join(" "),
    })),
  ].filter(({ entries }) => entries.length > 0);
}

/** What Enter opens until another is chosen: the one of that very name, or else the first. */
export function likeliest(groups: Group[], text: string): Entry | undefined {
  const entries = groups.flatMap((group) => group.entries);
  return entries.find(({ label }) => label.toLowerCase() === text.toLowerCase()) ?? entries[0];
}
