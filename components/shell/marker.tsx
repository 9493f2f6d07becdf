import clsx from "clsx";

/** A number beside a link of the navigation, unless it is none. */
export function Marker(props: { amount: number | undefined; what: string; danger?: boolean }) {
  const { amount, what, danger } = props;
  if (!amount) return null;
  return (
    <span
      className={clsx(
        "ml-auto rounded-full px-1.5 text-xs font-semibold text-white tabular-nums",
        danger ? "bg-danger-solid" : "bg-accent-solid",
      )}
    >
      {amount}
      <span className="sr-only"> {what}</span>
    </span>
  );
}
