"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { type PageLink, PAGES } from "./pages";
import { useMay } from "./user";

export function Navigation({ onLeave }: { onLeave: () => void }) {
  return (
    <nav aria-label="Main" className="grow">
      <ul className="space-y-0.5">
        {PAGES.map((page) => (
          <Item key={page.href} page={page} onLeave={onLeave} />
        ))}
      </ul>
    </nav>
  );
}

const useAlways = () => true;

function Item({ page, onLeave }: { page: PageLink; onLeave: () => void }) {
  const { href, label, icon: Icon, includes = [], needs = "view", Marker } = page;
  const { useIsOffered = useAlways } = page;
  const isCurrent = [href, ...includes].includes(usePathname());
  const [isAllowed, isOffered] = [useMay(needs), useIsOffered()];
  if (!isAllowed || !isOffered) return null;
  return (
    <li>
      <Link
        href={href}
        aria-current={isCurrent ? "page" : undefined}
        onClick={onLeave}
        className="rail-item aria-[current]:bg-rail-raised aria-[current]:text-white"
      >
        <Icon className="size-4" />
        {label}
        {Marker && <Marker />}
      </Link>
    </li>
  );
}
