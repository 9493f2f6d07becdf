"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { CertificateWarnings } from "@/components/certificates/warnings";
import { ReadinessPanel } from "@/components/readiness/readiness-panel";
import { STATUS_TONES } from "@/components/sessions/badges";
import { NewSessionButton } from "@/components/sessions/sessions-page";
import { Badge } from "@/components/ui/badge";
import { LinkButton } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { TONE_ICONS } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import { type Status, STATUSES } from "@/server/domain/views";
import { FirstSteps } from "./first-steps";
import { RecentEvents } from "./recent-events";
import { SilentSystems } from "./silent-systems";
import { SiteMap } from "./site-map";
import { Trouble } from "./trouble";

const anyIn = (counts: Record<Status, number>) => Object.values(counts).some(Boolean);

export function OverviewPage() {
  const query = useQuery(trpc.sessions.overview.queryOptions());
  return (
    <Page title="Overview" actions={query.data && anyIn(query.data.counts) && <NewSessionButton />}>
      <Loaded query={query}>{(overview) => <Body overview={overview} />}</Loaded>
    </Page>
  );
}

function Body({ overview }: { overview: Outputs["sessions"]["overview"] }) {
  const { counts, sites } = overview;
  const isIdle = !anyIn({ ...counts, Inactive: 0 });
  const hasSessions = anyIn(counts);
  const systems = sites.flatMap((site) => site.systems).length;
  return (
    <>
      {hasSessions && <Counts counts={counts} />}
      <SilentSystems {...overview} />
      {isIdle ? <FirstSteps systems={systems} /> : <Trouble {...overview} />}
      <CertificateWarnings
        action={
          <LinkButton small href="/certificates">
            Open Certificates
          </LinkButton>
        }
      />
      {systems > 0 && (
        <div className="grid items-start gap-4 xl:grid-cols-[2fr_1fr]">
          <SiteMap {...overview} />
          <RecentEvents />
        </div>
      )}
      {hasSessions && <ReadinessPanel />}
    </>
  );
}

function Counts({ counts }: { counts: Record<Status, number> }) {
  return (
    <ul
      aria-label="Sessions by status"
      className="bg-line flex flex-wrap gap-px overflow-hidden rounded-lg border"
    >
      {STATUSES.map((status) => (
        <li key={status} className="bg-surface grow basis-26">
          <Link
            href={{ pathname: "/sessions", query: { status } }}
            className="hover:bg-canvas/60 block px-4 py-2.5 -outline-offset-2"
          >
            <span className="block text-xl font-semibold tabular-nums">
              {formatNumber(counts[status])}
            </span>{" "}
            <Badge
              tone={counts[status] > 0 ? STATUS_TONES[status] : "neutral"}
              icon={TONE_ICONS[STATUS_TONES[status]]}
              look="plain"
            >
              {status}
            </Badge>
          </Link>
        </li>
      ))}
    </ul>
  );
}
