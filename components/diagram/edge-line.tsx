import { CircleHelp, CirclePause, CircleX, type LucideIcon } from "lucide-react";
import { siteOf } from "@/server/domain/roles";
import { conditionOf, type Edge, type Flow } from "./edges";
import type { Line } from "./layout";
import { arrowheadPath, linePath } from "./paths";

const ARROW = 8;
const MARK = 18;
const BAR_WIDTH = 88;

const FLOWS: Record<Flow, { dashes?: string; mark?: LucideIcon }> = {
  flowing: {},
  still: {},
  idle: { dashes: "0.1 5" },
  paused: { dashes: "4 5", mark: CirclePause },
  broken: { dashes: "4 5", mark: CircleX },
  unknown: { dashes: "4 5", mark: CircleHelp },
};

export function EdgeLine({ edge, points, middle, upright }: Line & { edge: Edge }) {
  const { dashes, mark: Mark } = FLOWS[edge.flow];
  const path = linePath(points, ARROW);
  const label = upright
    ? { x: 15, anchor: "start" as const, title: -3, condition: 12 }
    : { x: 0, anchor: "middle" as const, title: -15, condition: 24 };
  return (
    <g data-tone={edge.tone} className="text-tone">
      <g fill="none" stroke="currentColor" strokeLinecap="round">
        <path d={path} strokeWidth={2} strokeDasharray={dashes} />
        {edge.flow === "flowing" && (
          <path d={path} strokeWidth={5} strokeDasharray="0.1 13.9" className="animate-flow" />
        )}
      </g>
      <path d={arrowheadPath(points, ARROW)} fill="currentColor" />
      <g transform={`translate(${middle.x} ${middle.y})`} textAnchor={label.anchor}>
        {Mark && <Mark x={-MARK / 2} y={-MARK / 2} size={MARK} className="fill-surface" />}
        <text x={label.x} y={label.title} className="fill-ink text-xs font-semibold">
          {edge.title}
        </text>
        <text
          x={label.x}
          y={label.condition}
          className="fill-tone text-xs font-medium tabular-nums"
        >
          {conditionOf(edge)}
        </text>
        {edge.progress !== null && siteOf(edge.from) !== siteOf(edge.to) && (
          <g transform={`translate(${-BAR_WIDTH / 2} 31)`}>
            <rect width={BAR_WIDTH} height={4} rx={2} className="fill-line" />
            <rect
              width={(BAR_WIDTH * edge.progress) / 100}
              height={4}
              rx={2}
              className="fill-tone"
            />
          </g>
        )}
      </g>
    </g>
  );
}
