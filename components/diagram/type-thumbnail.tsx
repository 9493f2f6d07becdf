import type { Role } from "@/server/domain/roles";
import type { RolePair } from "@/server/domain/session-types/definition";
import { outward, TO_SNAPSHOTS } from "./edges";
import { layOut, THUMBNAIL } from "./layout";
import { arrowheadPath, linePath } from "./paths";
import { SnapshotStack } from "./snapshot-stack";

const ARROW = 4;
const SCALE = 1.15;

const SNAPSHOTS: RolePair = { ...TO_SNAPSHOTS, name: "Snapshots", kind: "FC" };

export function TypeThumbnail(type: { roles: readonly Role[]; rolePairs: readonly RolePair[] }) {
  const isSnapshot = type.rolePairs.length === 0;
  const { width, height, sites, lines, nodes } = layOut(
    isSnapshot ? [...type.roles, SNAPSHOTS.to] : type.roles,
    isSnapshot ? [SNAPSHOTS] : outward(type.rolePairs),
    THUMBNAIL,
  );
  return (
    <svg
      aria-hidden
      viewBox={`-1 -1 ${width + 2} ${height + 2}`}
      width={width * SCALE}
      className="shrink-0"
    >
      {sites.map(({ site, ...box }) => (
        <rect key={site} {...box} rx={5} className="fill-sunken stroke-line" />
      ))}
      {lines.map(({ edge, points }) => (
        <g key={edge.name} className="text-accent">
          <path
            d={linePath(points, ARROW)}
            fill="none"
            stroke="currentColor"
            strokeDasharray={edge.kind === "GC" || edge.kind === "GM" ? "3 2" : undefined}
          />
          <path d={arrowheadPath(points, ARROW)} fill="currentColor" />
        </g>
      ))}
      {nodes.map(({ role, ...box }) =>
        isSnapshot && role === SNAPSHOTS.to ? (
          <SnapshotStack key={role} box={box} cards={2} step={2} radius={3} />
        ) : (
          <g key={role}>
            <rect {...box} rx={3} className="fill-surface stroke-edge" />
            <text
              x={box.x + box.width / 2}
              y={box.y + box.height / 2}
              textAnchor="middle"
              dominantBaseline="central"
              className="fill-ink text-[9px] font-semibold"
            >
              {role}
            </text>
          </g>
        ),
      )}
    </svg>
  );
}
