import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";
import { formatNumber } from "./format";

interface PagerProps {
  offset: number;
  limit: number;
  total: number;
  onPage: (page: number) => void;
  children?: ReactNode;
}

export function Pager({ offset, limit, total, onPage, children }: PagerProps) {
  const page = offset / limit + 1;
  const pages = Math.ceil(total / limit);
  const moves = [
    { label: "First page", icon: ChevronsLeft, to: 1 },
    { label: "Previous page", icon: ChevronLeft, to: Math.max(page - 1, 1) },
    { label: "Next page", icon: ChevronRight, to: Math.min(page + 1, pages) },
    { label: "Last page", icon: ChevronsRight, to: pages },
  ];
  return (
    <div className="text-muted flex min-h-10 flex-wrap items-center gap-x-3 border-t pr-2 pl-4 text-xs">
      <p role="status" className="grow tabular-nums">
        {formatNumber(offset + 1)}–{formatNumber(Math.min(offset + limit, total))} of{" "}
        {formatNumber(total)}
      </p>
      {children}
      {pages > 1 && (
        <div className="flex">
          {moves.map(({ label, icon, to }) => (
            <Button
              key={label}
              small
              variant="quiet"
              icon={icon}
              aria-label={label}
              disabled={to === page}
              onClick={() => onPage(to)}
            />
          ))}
        </div>
      )}
    </div>
  );
}
