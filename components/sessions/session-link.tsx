import Link from "next/link";
import { None } from "@/components/ui/page";

export const sessionHref = (name: string, parameters: Record<string, string> = {}) =>
  `/session?${new URLSearchParams({ name, ...parameters }).toString()}`;

export function SessionLink({ name }: { name: string }) {
  return (
    <Link href={sessionHref(name)} className="link wrap-anywhere">
      {name}
    </Link>
  );
}

/** The first few of them. */
export function SessionLinks({ names, most = 3 }: { names: readonly string[]; most?: number }) {
  if (names.length === 0) return <None />;
  return (
    <span className="inline-flex flex-wrap gap-x-3 gap-y-1">
      {names.slice(0, most).map((name) => (
        <SessionLink key={name} name={name} />
      ))}
      {names.length > most && <span className="text-muted">and {names.length - most} more</span>}
    </span>
  );
}
