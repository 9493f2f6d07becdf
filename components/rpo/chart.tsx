"use client";

import { Area, CartesianGrid, ComposedChart, Line, ReferenceLine } from "recharts";
import { Tooltip, XAxis, YAxis } from "recharts";
import { formatTime } from "@/components/ui/format";
import type { Tone } from "@/components/ui/tone";
import type { Point } from "@/server/domain/rpo/chart";
import { timeAxis, type Unit } from "./axes";

export interface Limit {
  label: string;
  tone: Tone;
  value: number;
}

interface ChartProps {
  points: Point[];
  unit: Unit;
  limits: Limit[];
}

const ACCENT = "var(--color-accent)";
const AXIS = { stroke: "var(--color-line)", tick: { fill: "var(--color-muted)", fontSize: 12 } };
const STILL = { isAnimationActive: false, activeDot: { stroke: "var(--color-surface)" } };

function Reading({ point, unit }: { point: Point | undefined; unit: Unit }) {
  if (!point || point.peak === null || point.mean === null) return null;
  return (
    <div className="bg-surface rounded-md border px-2.5 py-1.5 text-xs tabular-nums shadow-lg">
      <p className="text-muted">{formatTime(point.at)}</p>
      <p className="font-medium">Peak {unit.exact(point.peak)}</p>
      <p>Mean {unit.exact(point.mean)}</p>
    </div>
  );
}

/** The only file that imports recharts, so that it is fetched only when a chart is shown. */
export default function Chart({ points, unit, limits }: ChartProps) {
  const [from, to] = [points[0]?.at ?? 0, points.at(-1)?.at ?? 0];
  const { ticks, label } = timeAxis(from, to);
  const isGap = (index: number) => (points[index]?.peak ?? null) === null;
  // A line needs two points, so one between two gaps would not be seen.
  const loneDot = ({ cx, cy, index }: { cx?: number; cy?: number; index: number }) =>
    !isGap(index) &&
    isGap(index - 1) &&
    isGap(index + 1) && <circle key={index} cx={cx} cy={cy} r={2.5} fill={ACCENT} />;

  return (
    <ComposedChart
      responsive
      data={points}
      accessibilityLayer={false}
      margin={{ top: 18, right: 16, bottom: 0, left: 0 }}
      className="size-full **:outline-none"
    >
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        {...AXIS}
        dataKey="at"
        type="number"
        domain={[from, to]}
        ticks={ticks}
        tickFormatter={label}
      />
      <YAxis
        {...AXIS}
        width={56}
        axisLine={false}
        tickLine={false}
        allowDecimals={false}
        niceTicks="snap125"
        tickFormatter={unit.brief}
      />
      <Tooltip
        isAnimationActive={false}
        cursor={{ stroke: "var(--color-edge)" }}
        content={({ label: at }) => (
          <Reading point={points.find((one) => one.at === at)} unit={unit} />
        )}
      />
      <Area
        {...STILL}
        dataKey="peak"
        dot={loneDot}
        fill={ACCENT}
        fillOpacity={0.15}
        stroke={ACCENT}
        strokeOpacity={0.75}
      />
      <Line {...STILL} dataKey="mean" dot={loneDot} stroke={ACCENT} strokeWidth={2} />
      {limits.map(({ label, tone, value }, index) => (
        <ReferenceLine
          key={label}
          y={value}
          ifOverflow="extendDomain"
          shape={({ x1, x2, y1 }: { x1: number; x2: number; y1: number }) => (
            <g data-tone={tone} className="text-tone fill-current text-xs font-medium">
              <line x1={x1} x2={x2} y1={y1} y2={y1} stroke="currentColor" strokeDasharray="5 4" />
              {/* Side by side, since two thresholds can be close together. */}
              <text x={x1 + 6 + index * 110} y={y1 - 4}>
                {label} {unit.exact(value)}
              </text>
            </g>
          )}
        />
      ))}
    </ComposedChart>
  );
}
