/** Where everything in a session's diagram goes. Sites are columns, and a site's roles are rows. */
import { type Role, type Site, siteOf } from "@/server/domain/roles";
import type { Link } from "@/server/domain/session-types/definition";

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Metrics {
  node: { width: number; height: number };
  padding: number;
  /** The room for a site's name. */
  header: number;
  rowGap: number;
  /** Shared out among the gaps between columns. */
  columnGaps: number;
  /** How far outside a site a line turns. */
  turn: number;
}

export const FULL_SIZE: Metrics = {
  node: { width: 156, height: 44 },
  padding: 12,
  header: 52,
  rowGap: 52,
  columnGaps: 272,
  turn: 16,
};

export const THUMBNAIL: Metrics = {
  node: { width: 26, height: 16 },
  padding: 4,
  header: 4,
  rowGap: 11,
  columnGaps: 48,
  turn: 7,
};

export interface Line {
  /** From the source to the target, in horizontal and vertical stretches. */
  points: Point[];
  /** The middle of the stretch that has room for a label. */
  middle: Point;
  upright: boolean;
}

export interface Layout<Edge> {
  width: number;
  height: number;
  sites: (Box & { site: Site })[];
  nodes: (Box & { role: Role })[];
  lines: (Line & { edge: Edge })[];
}

/** An intermediate volume flashes to both the host volume and the journal, so it sits between. */
const ROW_ORDER = "HIJ";

/** A FlashCopy target sits beside its source, so that every type reads from left to right. */
const columnOf = (role: Role) => siteOf(role) - 1 + (role.startsWith("T") ? 1 : 0);

const centre = ({ x, y, width, height }: Box) => ({ x: x + width / 2, y: y + height / 2 });
const between = (a: Point, b: Point) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const reversed = (line: Line) => ({ ...line, points: line.points.toReversed() });

function placer(roles: readonly Role[], { node, padding, header, rowGap, columnGaps }: Metrics) {
  const gap = columnGaps / Math.max(...roles.map(columnOf), 1);
  const rank = (role: Role) => ROW_ORDER.indexOf(role.charAt(0));
  return (role: Role): Box => {
    const above = roles.filter(
      (other) => columnOf(other) === columnOf(role) && rank(other) < rank(role),
    );
    return {
      ...node,
      x: padding + columnOf(role) * (node.width + 2 * padding + gap),
      y: header + above.length * (node.height + rowGap),
    };
  };
}

function siteAround(nodes: Box[], { padding }: Metrics): Box {
  const x = Math.min(...nodes.map((node) => node.x)) - padding;
  const right = Math.max(...nodes.map((node) => node.x + node.width)) + padding;
  const height = Math.max(...nodes.map((node) => node.y + node.height)) + padding;
  return { x, y: 0, width: right - x, height };
}

function downward(top: Box, bottom: Box): Line {
  // Off centre, which leaves the rest of the column to the label.
  const x = top.x + Math.min(top.width / 2, top.height / 2 + 5);
  const [start, end] = [
    { x, y: top.y + top.height },
    { x, y: bottom.y },
  ];
  return { points: [start, end], middle: between(start, end), upright: true };
}

/** Between neighbouring columns. It runs along the lower of the two rows. */
function across(left: Box, right: Box, { padding, turn }: Metrics): Line {
  const start = { x: left.x + left.width, y: centre(left).y };
  const end = { x: right.x, y: centre(right).y };
  if (start.y === end.y)
    return { points: [start, end], middle: between(start, end), upright: false };
  const falls = start.y < end.y;
  const x = falls ? start.x + padding + turn : end.x - padding - turn;
  const lowerEnd = falls ? { x: end.x - padding, y: end.y } : { x: start.x + padding, y: start.y };
  return {
    points: [start, { x, y: start.y }, { x, y: end.y }, end],
    middle: between({ x, y: lowerEnd.y }, lowerEnd),
    upright: false,
  };
}

/** From site 1 to site 3. Sites 1 and 2 then have one role each, so the second row is free. */
function underneath(left: Box, right: Box, { padding, turn, rowGap }: Metrics): Line {
  const start = { x: centre(left).x, y: left.y + left.height };
  const end = { x: right.x, y: centre(right).y };
  const y = centre(left).y + left.height + rowGap;
  const x = end.x - padding - turn;
  const rise =
    end.y === y
      ? []
      : [
          { x, y },
          { x, y: end.y },
        ];
  return {
    points: [start, { x: start.x, y }, ...rise, end],
    middle: { x: between(centre(left), centre(right)).x, y },
    upright: false,
  };
}

export function layOut<Edge extends Link>(
  roles: readonly Role[],
  edges: readonly Edge[],
  metrics: Metrics,
): Layout<Edge> {
  const place = placer(roles, metrics);
  function lineOf({ from, to }: Link): Line {
    const [source, target] = [place(from), place(to)];
    const columns = columnOf(to) - columnOf(from);
    if (columns < 0 || (columns === 0 && source.y > target.y)) {
      return reversed(lineOf({ from: to, to: from }));
    }
    if (columns === 0) return downward(source, target);
    return (columns === 1 ? across : underneath)(source, target, metrics);
  }
  const sites = [...new Set(roles.map(siteOf))].sort().map((site) => ({
    site,
    ...siteAround(roles.filter((role) => siteOf(role) === site).map(place), metrics),
  }));
  return {
    width: Math.max(...sites.map((site) => site.x + site.width)),
    height: Math.max(...sites.map((site) => site.height)),
    sites,
    nodes: roles.map((role) => ({ role, ...place(role) })),
    lines: edges.map((edge) => ({ edge, ...lineOf(edge) })),
  };
}
