import { CloudAlert, LoaderCircle, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { problemOf } from "@/components/api/problem";
import { Button } from "./button";
import type { Tone } from "./tone";

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  tone?: Tone;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, tone = "info", action, children }: EmptyProps) {
  return (
    <div data-tone={tone} className="flex flex-col items-center px-4 py-10 text-center">
      <span className="bg-tone-soft text-tone mb-3 rounded-xl p-2.5">
        <Icon className="size-5" />
      </span>
      <p className="text-base font-semibold">{title}</p>
      {children && (
        <p className="text-muted mt-1 max-w-md text-balance wrap-anywhere">{children}</p>
      )}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

export interface Query<Data> {
  data: Data | undefined;
  error: unknown;
  refetch: () => unknown;
}

export function Failed({ query }: { query: Query<unknown> }) {
  const retry = <Button onClick={() => void query.refetch()}>Try again</Button>;
  return (
    <div role="alert">
      <Empty icon={CloudAlert} tone="danger" title="This could not be loaded" action={retry}>
        {problemOf(query.error).text}
      </Empty>
    </div>
  );
}

export function Loading() {
  return (
    <p role="status" className="text-muted flex items-center justify-center gap-2 py-12">
      <LoaderCircle className="size-4 animate-spin" />
      Loading…
    </p>
  );
}

/** The server's refusal replaces old data. Its silence does not: the shell says that it is old. */
export const hasFailed = ({ data, error }: Query<unknown>) =>
  Boolean(error) && (data === undefined || problemOf(error).code !== undefined);

export function Loaded<Data>(props: { query: Query<Data>; children: (data: Data) => ReactNode }) {
  const { query, children } = props;
  if (hasFailed(query)) return <Failed query={query} />;
  return query.data === undefined ? <Loading /> : children(query.data);
}
