import type { Path } from "@/server/domain/readings";
import type { PortPair } from "@/server/domain/storage";

/** Trouble first. */
export const PATH_STATES = ["down", "missing", "unknown", "degraded", "up"] as const;
export type PathState = (typeof PATH_STATES)[number];

export interface PathHealth {
  state: PathState;
  /** For a path that is missing or unknown, those that it last had. */
  ports: (PortPair & { state: Exclude<PathState, "degraded"> })[];
}

interface PathFacts {
  /** Its source system is answering. */
  heard: boolean;
  /** What that system last said of it. */
  seen: Path | undefined;
  /** A session copies this way. */
  needed: boolean;
  /** The ports that it had before a freeze removed it. */
  remembered: PortPair[];
}

/** An array may go on listing a frozen path, as failed and without ports. */
export function healthOf({ heard, seen, needed, remembered }: PathFacts): PathHealth {
  const isListed = seen !== undefined && (seen.ports.length > 0 || !needed);
  if (heard && isListed) {
    const ports = seen.ports.map(({ source, target, up }) => {
      return { source, target, state: up ? "up" : "down" } as const;
    });
    return { state: seen.state, ports };
  }
  const state = heard ? "missing" : "unknown";
  const ports = isListed ? seen.ports : needed ? remembered : [];
  return { state, ports: ports.map(({ source, target }) => ({ source, target, state })) };
}
