"use client";

import clsx from "clsx";
import { CircleHelp, Server } from "lucide-react";
import type { Session } from "@/components/session/session";
import { systemName } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { useNow } from "@/components/ui/clock";
import { formatAge } from "@/components/ui/format";
import type { Role } from "@/server/domain/roles";
import type { SiteView } from "@/server/domain/views";
import { count, listed } from "@/server/domain/words";
import { EdgeLine } from "./edge-line";
import { conditionOf, type Edge, edgesOf, snapshotEdge, TO_SNAPSHOTS } from "./edges";
import { roleKind, shortened, siteName } from "./labels";
import { type Box, FULL_SIZE, layOut } from "./layout";
import { SnapshotStack } from "./snapshot-stack";

type Drawn = Pick<Session, "snapshots" | "sites" | "rolePairs" | "activeHost"> &
  Partial<Pick<Session, "hyperSwap">>;

/** The hosts that take part in the session, by name. */
const hostsOf = ({ hyperSwap }: Drawn) => listed(hyperSwap?.hosts.map(({ name }) => name) ?? []);

const MARGIN = 2;
/** A progress bar hangs below the lowest line. */
const FOOT = 8;

export function SessionDiagram({ session }: { session: Drawn }) {
  const { snapshots } = session;
  const roles = session.sites.flatMap((site) => site.roles);
  const edges = snapshots ? [snapshotEdge(snapshots.groups)] : edgesOf(session.rolePairs);
  const layout = layOut(snapshots ? [...roles, TO_SNAPSHOTS.to] : roles, edges, FULL_SIZE);
  const [width, height] = [layout.width + 2 * MARGIN, layout.height + MARGIN + FOOT];
  return (
    <figure aria-label="Diagram" className="relative w-full">
      <svg
        aria-hidden
        viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`}
        style={{ maxWidth: width * 1.12 }}
        className="mx-auto w-full max-sm:hidden"
      >
        {layout.sites.map((box) => {
          const site = session.sites.find(({ site }) => site === box.site);
          return site && <SiteBox key={box.site} box={box} site={site} />;
        })}
        {layout.lines.map((line) => (
          <EdgeLine key={line.edge.from + line.edge.to} {...line} />
        ))}
        {layout.nodes.map(({ role, ...box }) =>
          snapshots && role === TO_SNAPSHOTS.to ? (
            <SnapshotsNode key={role} box={box} {...snapshots} />
          ) : (
            <RoleNode
              key={role}
              box={box}
              role={role}
              isActiveHost={role === session.activeHost}
              hosts={hostsOf(session)}
              inUse={edges.some(({ from, to }) => from === role || to === role)}
            />
          ),
        )}
      </svg>
      <InWords session={session} edges={edges} />
    </figure>
  );
}

/** How long a site has been silent, in words, or null while it answers. */
function useSilence({ systems }: SiteView) {
  const now = useNow();
  const silent = systems.find((system) => system.silent);
  if (!silent) return null;
  return silent.lastHeardAt === null
    ? "Silent"
    : `Silent · heard ${formatAge(now - silent.lastHeardAt)}`;
}

function SiteBox({ box, site }: { box: Box; site: SiteView }) {
  const silence = useSilence(site);
  const [first, ...others] = site.systems;
  const systems =
    others.length > 0
      ? count(site.systems.length, "storage system")
      : first && systemName(first.id);
  return (
    <g data-tone="unknown" transform={`translate(${box.x} ${box.y})`}>
      <rect
        width={box.width}
        height={box.height}
        rx={10}
        strokeDasharray={silence ? "5 4" : undefined}
        className={silence ? "fill-tone-soft stroke-tone" : "fill-canvas stroke-line"}
      />
      <text x={13} y={23} className="fill-ink text-sm font-semibold">
        <title>{siteName(site)}</title>
        {shortened(siteName(site), 21)}
      </text>
      {silence && <CircleHelp x={12} y={29} size={13} className="text-tone" />}
      <text
        x={silence ? 29 : 13}
        y={40}
        className={clsx("text-xs", silence ? "fill-tone font-medium" : "fill-muted")}
      >
        {silence ?? shortened(systems ?? "No volumes yet", 23)}
      </text>
    </g>
  );
}

interface RoleNodeProps {
  box: Box;
  role: Role;
  isActiveHost: boolean;
  hosts: string;
  inUse: boolean;
}

function RoleNode({ box, role, isActiveHost, hosts, inUse }: RoleNodeProps) {
  const namesHosts = isActiveHost && hosts !== "";
  const middle = box.height / 2;
  return (
    <g transform={`translate(${box.x} ${box.y})`} dominantBaseline="central">
      <rect
        width={box.width}
        height={box.height}
        rx={7}
        strokeWidth={isActiveHost ? 1.5 : 1}
        strokeDasharray={inUse || isActiveHost ? undefined : "3 3"}
        className={
          isActiveHost
            ? "fill-accent-soft stroke-accent"
            : clsx("stroke-edge", inUse ? "fill-surface" : "fill-none")
        }
      />
      <text
        x={14}
        y={middle}
        className={clsx("text-lg font-semibold", inUse || isActiveHost ? "fill-ink" : "fill-muted")}
      >
        {role}
      </text>
      <text
        x={48}
        y={namesHosts ? middle - 7 : middle}
        className={clsx("text-xs", isActiveHost ? "fill-accent font-semibold" : "fill-muted")}
      >
        {isActiveHost ? "Active host" : inUse ? roleKind(role) : "Not in use"}
      </text>
      {namesHosts && (
        <text x={48} y={middle + 8} className="fill-ink text-xs">
          <title>{hosts}</title>
          {shortened(hosts, 11)}
        </text>
      )}
      {isActiveHost && (
        <Server x={box.width - 28} y={middle - 8} size={16} className="text-accent" />
      )}
    </g>
  );
}

const MOST_CARDS = 3;

function SnapshotsNode({ box, groups, newestAt }: { box: Box } & NonNullable<Drawn["snapshots"]>) {
  const now = useNow();
  const [x, middle] = [box.x + 14, box.y + box.height / 2];
  return (
    <g dominantBaseline="central">
      <SnapshotStack box={box} cards={Math.min(groups ?? 0, MOST_CARDS)} step={3.5} radius={7} />
      <text
        x={x}
        y={newestAt === null ? middle : middle - 8}
        className={groups ? "fill-ink text-sm font-semibold" : "fill-muted text-xs"}
      >
        {groups === null ? "Groups not known" : count(groups, "snapshot group")}
      </text>
      {newestAt !== null && (
        <text x={x} y={middle + 9} className="fill-muted text-xs">
          Newest {formatAge(now - newestAt)}
        </text>
      )}
    </g>
  );
}

/** The diagram for screen readers, and for screens too narrow to draw it legibly. */
function InWords({ session, edges }: { session: Drawn; edges: Edge[] }) {
  return (
    <figcaption className="sm:sr-only">
      <ul className="space-y-2">
        {session.sites.map((site) => (
          <SiteInWords key={site.site} site={site} session={session} edges={edges} />
        ))}
      </ul>
    </figcaption>
  );
}

function SiteInWords({
  site,
  session: { activeHost, snapshots },
  edges,
}: {
  site: SiteView;
  session: Drawn;
  edges: Edge[];
}) {
  const silence = useSilence(site);
  const roles = site.roles.map((role) => (role === activeHost ? `${role} (active host)` : role));
  return (
    <li className="bg-canvas space-y-1 rounded-md border p-3">
      <p className="font-semibold wrap-anywhere">
        {siteName(site)} {silence && <Badge tone="unknown">{silence}</Badge>}
      </p>
      <p className="text-muted">{listed(roles)}</p>
      {edges
        .filter(({ from }) => site.roles.includes(from))
        .map((edge) => (
          <p key={edge.to}>
            {edge.title} {snapshots ? `of ${edge.from}` : `from ${edge.from} to ${edge.to}`}:{" "}
            <Badge tone={edge.tone}>{conditionOf(edge)}</Badge>
          </p>
        ))}
    </li>
  );
}
