import type { ReactNode } from "react";
import { useConnection } from "@/components/api/live";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { ReadinessFinding } from "@/server/domain/readiness/assess";
import type { Severity } from "@/server/domain/readiness/check";

const TONES: Record<Severity, Tone> = {
  Severe: "danger",
  Unknown: "unknown",
  Warning: "warning",
  Advice: "info",
};

interface FindingProps {
  finding: Omit<ReadinessFinding, "text">;
  /** What was found, or where. */
  children: ReactNode;
}

export function Finding({ finding: { severity, title, blocks, remedy }, children }: FindingProps) {
  return (
    <li className="grid gap-x-4 gap-y-1 px-4 py-2.5 md:grid-cols-[5.5rem_3fr_2fr]">
      <p>
        <Badge tone={TONES[severity]}>{severity}</Badge>
      </p>
      <div className="min-w-0 wrap-anywhere">
        <p className="flex flex-wrap items-baseline gap-x-3">
          <span className="font-semibold">{title}</span>
          {blocks && <span className="text-danger text-xs font-medium">Blocks recovery</span>}
        </p>
        {children}
      </div>
      <p className="text-muted">
        <span className="font-medium">Remedy: </span>
        {remedy}
      </p>
    </li>
  );
}

/** An answer that may be old is never shown in green. */
export function Verdict({ tone, children }: { tone: Tone; children: ReactNode }) {
  const isStale = useConnection().state === "lost";
  return (
    <Badge tone={isStale ? "unknown" : tone} look="plain">
      {isStale ? "Not known without a connection" : children}
    </Badge>
  );
}
