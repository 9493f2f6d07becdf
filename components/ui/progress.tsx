import clsx from "clsx";

/** Without a `value` it shows work of unknown length. */
export function Progress({ label, value }: { label: string; value?: number }) {
  // Rounded down: 100% must mean done.
  const percent = value === undefined ? undefined : Math.floor(value);
  return (
    <div className="flex min-h-5 min-w-16 items-center gap-2 xl:min-w-24">
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent}
        className="bg-line h-1.5 grow overflow-hidden rounded-full"
      >
        <div
          className={clsx(
            "bg-accent h-full transition-[width]",
            percent === undefined && "animate-pulse",
          )}
          style={{ width: `${percent ?? 100}%` }}
        />
      </div>
      {percent !== undefined && (
        <span className="text-muted w-9 shrink-0 text-right text-xs tabular-nums">{percent}%</span>
      )}
    </div>
  );
}
