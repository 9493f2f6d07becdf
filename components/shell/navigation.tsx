"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { type PageLink, useSections } from "./pages";

export function Navigation({ onLeave }: { onLeave: () => void }) {
  return (
    <nav
      aria-label="Main"
      className="relative grow [scrollbar-width:thin] space-y-2 overflow-y-auto"
    >
      {useSections().map(({ title = "", pages }) => (
        <div key={title}>
          <p aria-hidden className="text-rail-ink/75 px-2.5 py-1 text-xs empty:hidden">
            {title}
          </p>
          <ul aria-label={title || undefined} className="grid max-lg:grid-cols-2">
            {pages.map((page) => (
              <Item key={page.href} page={page} onLeave={onLeave} />
            ))}
          </ul>
        </div>
      ))}
    </nav>
  );
}

function Item({ page, onLeave }: { page: PageLink; onLeave: () => void }) {
  const { href, label, icon: Icon, includes = [], Marker } = page;
  const isCurrent = [href, ...includes].includes(usePathname());
  return (
    <li>
      <Link
        href={href}
        aria-current={isCurrent ? "page" : undefined}
        onClick={onLeave}
        className="rail-item aria-[current]:bg-rail-raised aria-[current]:text-white lg:h-[clamp(1.625rem,3.5vh,2rem)]!"
      >
        <Icon className="size-4" />
        {label}
        {Marker && <Marker />}
      </Link>
    </li>
  );
}
