import type { ComponentType } from "react";
import { CopySetsTab } from "@/components/copy-sets/copy-sets-tab";
import { ReadinessTab } from "@/components/readiness/readiness-tab";
import { globalMirrorsOf } from "@/components/rpo/role-pairs";
import { RpoTab } from "@/components/rpo/rpo-tab";
import { SnapshotsTab } from "@/components/snapshots/snapshots-tab";
import { PairsTab } from "./pairs-tab";
import { PropertiesTab } from "./properties-tab";
import type { Session, SessionProps } from "./session";
import { TimelineTab } from "./timeline-tab";

interface SessionTab {
  id: string;
  label: string;
  Content: ComponentType<SessionProps>;
  count?: (session: Session) => number | undefined;
  /** For a tab that only some sessions have. */
  isFor?: (session: Session) => boolean;
}

/** The tabs under the diagram, in order. */
export const SESSION_TABS: SessionTab[] = [
  {
    id: "snapshots",
    label: "Snapshots",
    Content: SnapshotsTab,
    count: ({ snapshots }) => snapshots?.groups ?? undefined,
    isFor: ({ snapshots, copySets }) => snapshots !== null && copySets > 0,
  },
  {
    id: "pairs",
    label: "Role pairs",
    Content: PairsTab,
    isFor: ({ snapshots, copySets }) => !snapshots && copySets > 0,
  },
  { id: "copy-sets", label: "Copy sets", Content: CopySetsTab, count: ({ copySets }) => copySets },
  { id: "rpo", label: "RPO", Content: RpoTab, isFor: (one) => globalMirrorsOf(one).length > 0 },
  { id: "readiness", label: "Readiness", Content: ReadinessTab },
  { id: "properties", label: "Properties", Content: PropertiesTab },
  { id: "timeline", label: "Timeline", Content: TimelineTab },
];
