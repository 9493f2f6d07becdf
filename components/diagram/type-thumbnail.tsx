import type { Role } from "@/server/domain/roles";
import type { RolePair } from "@/server/domain/session-types/definition";
import { outward } from "./edges";
import { layOut, THUMBNAIL } from "./layout";
import { arrowheadPath, linePath } from "./paths";

const ARROW = 4;
const SCALE = 1.15;

export function TypeThumbnail(type: { roles: readonly Role[]; rolePairs: readonly RolePair[] }) {
  const { width, height, sites, lines, nodes } = layOut(
    type.roles,
    outward(type.rolePairs),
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
            strokeDasharray={edge.kind === "GC" ? "3 2" : undefined}
          />
          <path d={arrowheadPath(points, ARROW)} fill="currentColor" />
        </g>
      ))}
      {nodes.map(({ role, ...box }) => (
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
      ))}
    </svg>
  );
}
