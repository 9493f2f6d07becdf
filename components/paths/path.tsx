import { Badge } from "@/components/ui/badge";
import { None } from "@/components/ui/page";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import { numberOf, systemOf } from "@/server/domain/ids";
import type { PathState } from "@/server/domain/paths/health";
import { machineOf, portPairKey } from "@/server/domain/paths/ports";
import type { LssPair, PortPair } from "@/server/domain/storage";

export type Path = Outputs["paths"]["list"]["rows"][number];

export const HEALTH: Record<PathState, { tone: Tone; word: string }> = {
  down: { tone: "danger", word: "Down" },
  missing: { tone: "warning", word: "Missing" },
  unknown: { tone: "unknown", word: "Unknown" },
  degraded: { tone: "warning", word: "Degraded" },
  up: { tone: "ok", word: "Up" },
};

const lssName = (lss: string) => `${machineOf(systemOf(lss))} LSS ${numberOf(lss)}`;

/** 2107.AAA11 LSS 10 to 2107.BBB21 LSS 10 */
export const pathName = ({ source, target }: LssPair) => `${lssName(source)} to ${lssName(target)}`;

export function PortPairText({ ports }: { ports: PortPair }) {
  return (
    <span className="font-mono text-xs leading-5 whitespace-nowrap">{portPairKey(ports)}</span>
  );
}

/** Ports that are only remembered are greyed, and those that have failed say so. */
export function PortList({ ports }: { ports: readonly (PortPair & { state?: PathState })[] }) {
  if (ports.length === 0) return <None />;
  return (
    <ul className="flex flex-wrap gap-x-4">
      {ports.map(({ state = "up", ...one }) => (
        <li key={portPairKey(one)} className="flex items-center gap-1.5">
          <span className={state === "up" ? undefined : "text-muted"}>
            <PortPairText ports={one} />
          </span>
          {state === "down" && (
            <Badge tone="danger" look="plain">
              Failed
            </Badge>
          )}
        </li>
      ))}
    </ul>
  );
}
