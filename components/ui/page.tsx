import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useId } from "react";

interface PageProps {
  title: string;
  summary?: ReactNode;
  parent?: { href: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, summary, parent, actions, children }: PageProps) {
  return (
    <div className="space-y-4">
      <title>{`${title} · Lockstep`}</title>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 grow basis-48 sm:basis-80">
          <div className="flex flex-wrap items-center gap-x-1 text-xl">
            {parent && (
              <>
                <Link
                  href={parent.href}
                  className="text-muted hover:text-ink rounded-xs hover:underline"
                >
                  {parent.label}
                </Link>
                <ChevronRight className="text-muted size-4" />
              </>
            )}
            <h1 className="font-semibold wrap-anywhere">{title}</h1>
          </div>
          {summary && <p className="text-muted mt-0.5 wrap-anywhere">{summary}</p>}
        </div>
        {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

interface PanelProps {
  title: string;
  actions?: ReactNode;
  /** For tables and lists, which bring their own padding. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, actions, flush, className, children }: PanelProps) {
  const id = useId();
  return (
    <section
      aria-labelledby={id}
      className={clsx("bg-surface min-w-0 overflow-hidden rounded-lg border", className)}
    >
      <div className="flex min-h-10 flex-wrap items-center justify-between gap-2 border-b px-4 py-1.5">
        <h2 id={id} className="text-base font-semibold wrap-anywhere">
          {title}
        </h2>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {flush ? children : <div className="p-4">{children}</div>}
    </section>
  );
}

export function Details({ items }: { items: Record<string, ReactNode> }) {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-6 gap-y-1.5">
      {Object.entries(items).map(([term, value]) => (
        <div key={term} className="contents">
          <dt className="text-muted">{term}</dt>
          <dd className="wrap-anywhere">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Stands in for a value that does not apply. */
export function None() {
  return <span className="text-muted">–</span>;
}
