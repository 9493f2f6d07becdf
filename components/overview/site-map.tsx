import clsx from "clsx";
import { MapPin } from "lucide-react";
import { COPY_KINDS } from "@/components/diagram/edges";
import { STATUS_TONES, StatusBadge } from "@/components/sessions/badges";
import { SessionLinks } from "@/components/sessions/session-link";
import { HealthBadge, SystemLink } from "@/components/storage/system";
import { Panel } from "@/components/ui/page";
import type { Outputs } from "@/server/api/trpc/router";
import { orderAlong } from "./site-order";

type Overview = Outputs["sessions"]["overview"];
type Site = Overview["sites"][number];
type SiteLink = Overview["links"][number];

const nameOf = (location: Site["location"]) => location ?? "No location";

/** Sites stand in a row and each link has a lane below them, so no number of links ever cross. */
export function SiteMap({ sites, links }: Overview) {
  // A session can name a location where no system stands.
  const locations = new Set([
    ...sites.map((site) => site.location),
    ...links.flatMap(({ from, to }) => [from, to]),
  ]);
  const ordered = orderAlong(
    [...locations].map(
      (location) => sites.find((site) => site.location === location) ?? { location, systems: [] },
    ),
    links,
  );
  const columnOf = (location: Site["location"]) =>
    ordered.findIndex((site) => site.location === location);
  return (
    <Panel title="Sites and links" flush>
      <div
        role="group"
        aria-label="Map"
        tabIndex={0}
        className="relative overflow-x-auto p-2.5 -outline-offset-2"
      >
        {/* Two columns to a site, so that a lane can start and end under the middle of one. */}
        <div
          className="max-sm:space-y-3 sm:grid"
          style={{ gridTemplateColumns: `repeat(${2 * ordered.length}, minmax(5.5rem, 1fr))` }}
        >
          {ordered.map((site, column) => (
            <SiteColumn key={site.location} site={site} column={column} lanes={links.length} />
          ))}
          {links.map((link, lane) => (
            <Lane
              key={lane}
              link={link}
              lane={lane}
              from={columnOf(link.from)}
              to={columnOf(link.to)}
            />
          ))}
        </div>
      </div>
    </Panel>
  );
}

function SiteColumn({ site, column, lanes }: { site: Site; column: number; lanes: number }) {
  const start = 2 * column + 1;
  return (
    <>
      <div
        className="bg-canvas m-1.5 rounded-lg border p-3 sm:mb-0"
        style={{ gridArea: `1 / ${start} / auto / span 2` }}
      >
        <h3 className="flex items-center gap-1.5 text-base font-semibold wrap-anywhere">
          <MapPin className="text-muted size-3.5" />
          {nameOf(site.location)}
        </h3>
        <ul className="mt-1.5 space-y-1">
          {site.systems.map(({ id, silent }) => (
            <li key={id} className="flex flex-wrap justify-between gap-x-2">
              <SystemLink id={id} />
              {silent && <HealthBadge state="silent" />}
            </li>
          ))}
        </ul>
      </div>
      {lanes > 0 && (
        <div
          className="border-edge/60 border-r border-dashed max-sm:hidden"
          style={{ gridArea: `2 / ${start} / span ${lanes}` }}
        />
      )}
    </>
  );
}

function Lane({
  link,
  lane,
  from,
  to,
}: {
  link: SiteLink;
  lane: number;
  from: number;
  to: number;
}) {
  const isLocal = from === to;
  const columns = isLocal
    ? `${2 * from + 1} / span 2`
    : `${2 * Math.min(from, to) + 2} / ${2 * Math.max(from, to) + 2}`;
  return (
    <div
      data-tone={STATUS_TONES[link.status]}
      className="flex flex-col gap-1 max-sm:px-2 sm:items-center sm:py-2.5"
      style={{ gridRow: lane + 2, gridColumn: columns }}
    >
      <p className="bg-surface flex flex-wrap gap-x-2 font-medium sm:justify-center sm:px-2">
        <span className="sm:sr-only">
          {isLocal ? `Within ${nameOf(link.from)}:` : `${nameOf(link.from)} to ${nameOf(link.to)}:`}
        </span>
        {link.kinds.map((kind) => COPY_KINDS[kind]).join(", ")}
        <StatusBadge status={link.status} look="plain" />
      </p>
      {!isLocal && (
        <div
          className={clsx("flex w-full items-center max-sm:hidden", from > to && "-scale-x-100")}
        >
          <div
            className={clsx(
              "border-tone grow border-t-2",
              link.status !== "Normal" && link.status !== "Warning" && "border-dashed",
            )}
          />
          <div className="bg-tone h-2.5 w-2 [clip-path:polygon(0_0,100%_50%,0_100%)]" />
        </div>
      )}
      <p className="bg-surface text-xs leading-5 sm:px-2 sm:*:justify-center">
        <SessionLinks names={link.sessions} />
      </p>
    </div>
  );
}
