"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { X } from "lucide-react";
import { trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { Button } from "@/components/ui/button";
import { type Choice, CONTROL, Options } from "@/components/ui/fields";
import { Loaded } from "@/components/ui/states";
import { changeUrl, oneOf, useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { MINUTE } from "@/server/domain/durations";
import { parseLssId } from "@/server/domain/ids";
import { limitOf, THRESHOLDS } from "@/server/domain/rpo/alarm";
import { RANGE_NAMES, RANGES } from "@/server/domain/rpo/chart";
import { whyNoExposure } from "@/server/domain/rpo/exposure";
import { DAYS_KEPT, type Measure } from "@/server/domain/rpo/history";
import { SECONDS, TRACKS } from "./axes";
import { BusiestLsss } from "./busiest-lsss";
import { DetailsPanel } from "./details-panel";
import { ExportButton } from "./export-button";
import { ExposureBadge, THRESHOLD_LOOKS } from "./exposure-badge";
import { HistoryPanel } from "./history-panel";
import { cascadedFrom, globalMirrorsOf } from "./role-pairs";

const RANGE_CHOICES = RANGE_NAMES.map((value) => ({ value, label: RANGES[value].label }));

const SVC_RECORDS =
  "SVC and Storwize give a figure only while Global Mirror is stopped or sends in cycles.";

const limitsOf = (history: Outputs["rpo"]["history"]) =>
  THRESHOLDS.flatMap((threshold) => {
    const value = limitOf(history, threshold);
    return value === null ? [] : [{ ...THRESHOLD_LOOKS[threshold], value }];
  });

export function RpoTab({ session }: SessionProps) {
  const rolePairs = globalMirrorsOf(session);
  const range = oneOf(RANGE_NAMES, useUrlParameter("range")) ?? "15m";
  const rolePair = oneOf(rolePairs, useUrlParameter("rolePair"));
  const lss = parseLssId(useUrlParameter("lss") ?? "");
  const { spanMs, stepMs } = RANGES[range];
  const query = useQuery(
    trpc.rpo.history.queryOptions(
      { session: session.name, range, rolePair, lss },
      { refetchInterval: Math.min(stepMs, MINUTE), placeholderData: keepPreviousData },
    ),
  );
  const shownPair = rolePair ?? query.data?.rolePair ?? "";
  const exportOf = (measure: Measure) => (
    <ExportButton session={session.name} rolePair={shownPair} measure={measure} spanMs={spanMs} />
  );
  const allLsss = lss && (
    <Button small variant="quiet" icon={X} onClick={() => changeUrl({ lss: "" })}>
      Show all LSSs
    </Button>
  );

  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <ExposureNow session={session} />
        {rolePairs.length > 1 && (
          <UrlChoice name="rolePair" label="Role pair" value={shownPair} choices={rolePairs} />
        )}
        <UrlChoice name="range" label="Time range" value={range} choices={RANGE_CHOICES} />
      </div>
      <Loaded query={query}>
        {(history) => (
          <div aria-busy={query.isPlaceholderData} className="@container space-y-4">
            <HistoryPanel
              title="Data exposure"
              series={history.exposure}
              unit={SECONDS}
              limits={limitsOf(history)}
              actions={exportOf("rpo")}
              note={
                limitsOf(history).length === 0 &&
                history.tracks &&
                "No threshold is set: see Properties."
              }
              whenRecorded={session.family === "svc" ? SVC_RECORDS : undefined}
            />
            {history.tracks ? (
              <>
                <HistoryPanel
                  title={`Out-of-sync tracks of ${lss ?? "all LSSs"}`}
                  series={history.tracks}
                  unit={TRACKS}
                  actions={
                    <>
                      {allLsss}
                      {exportOf("tracks")}
                    </>
                  }
                  note={`Tracks are kept for ${DAYS_KEPT.tracks} days.`}
                />
                <div className="grid items-start gap-4 @5xl:grid-cols-[7fr_5fr]">
                  <BusiestLsss {...history.busiest} />
                  <DetailsPanel session={session} />
                </div>
              </>
            ) : (
              <DetailsPanel session={session} />
            )}
          </div>
        )}
      </Loaded>
    </>
  );
}

function ExposureNow({ session }: SessionProps) {
  const view = session.globalMirror;
  const middle = cascadedFrom(session);
  if (!view || view.exposureSeconds === null) {
    return <p className="text-muted grow">{whyNoExposure(session)}</p>;
  }
  return (
    <p className="flex grow flex-wrap items-center gap-x-2">
      <span>
        Recovering {view.rolePair} now would lose{" "}
        <strong className="tabular-nums">{SECONDS.exact(view.exposureSeconds)}</strong> of writes
        {middle && `, as well as any that have not reached ${middle}`}.
      </span>
      <ExposureBadge view={view} />
    </p>
  );
}

function UrlChoice(props: { name: string; label: string; value: string; choices: Choice[] }) {
  const { name, label, value, choices } = props;
  return (
    <select
      aria-label={label}
      value={value}
      onChange={(event) => changeUrl({ [name]: event.target.value })}
      className={CONTROL}
    >
      <Options choices={choices} />
    </select>
  );
}
