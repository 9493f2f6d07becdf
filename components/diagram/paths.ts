/** SVG path data for the lines of a layout. */
import type { Point } from "./layout";

function towards(from: Point, to: Point, distance: number): Point {
  return {
    x: from.x + Math.sign(to.x - from.x) * distance,
    y: from.y + Math.sign(to.y - from.y) * distance,
  };
}

const at = ({ x, y }: Point) => `${x} ${y}`;

/** The line with its corners rounded, stopping where an arrowhead of `size` begins. */
export function linePath(points: Point[], size: number): string {
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before) return `M${at(point)}`;
      if (!after) return `L${at(towards(point, before, size))}`;
      return `L${at(towards(point, before, size))}Q${at(point)} ${at(towards(point, after, size))}`;
    })
    .join("");
}

export function arrowheadPath(points: Point[], size: number): string {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return "";
  const base = towards(tip, before, size);
  const [dx, dy] = [(tip.y - base.y) * 0.6, (tip.x - base.x) * 0.6];
  return `M${at(tip)}L${base.x + dx} ${base.y + dy}L${base.x - dx} ${base.y - dy}Z`;
}
