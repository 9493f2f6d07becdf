"use client";

import { useQuery } from "@tanstack/react-query";
import { FlaskConical } from "lucide-react";
import { trpc } from "@/components/api/client";
import { Page } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { Applications } from "./applications";
import { lab, useAbout, useHasLab } from "./client";
import { Experiments } from "./experiments";
import { Faults } from "./faults";
import { Hosts } from "./hosts";
import { Links } from "./links";
import { Sites } from "./sites";

/** The simulator announces nothing, so it is asked. */
const POLL_MS = 1000;
const MOST_SESSIONS = 500;

export function LabPage() {
  const hasLab = useHasLab();
  const summary =
    "These storage systems are simulated. Break something, and Lockstep finds out as it would from hardware.";
  return (
    <Page title="Lab" summary={hasLab && summary}>
      <Loaded query={useAbout()}>{() => (hasLab ? <Lab /> : <NoLab />)}</Loaded>
    </Page>
  );
}

function NoLab() {
  return (
    <Empty icon={FlaskConical} title="This server has no Lab">
      The Lab is part of the demo, which <code>lockstep demo</code> starts.
    </Empty>
  );
}

function Lab() {
  const status = useQuery(lab.status.queryOptions(undefined, { refetchInterval: POLL_MS }));
  const list = useQuery(trpc.sessions.list.queryOptions({ sort: "name", limit: MOST_SESSIONS }));
  return (
    <Loaded query={status}>
      {(view) => (
        <Loaded query={list}>
          {({ rows: sessions }) => (
            <>
              <Experiments sessions={sessions} />
              <div className="grid gap-4 xl:grid-cols-[3fr_2fr]">
                <div className="min-w-0 space-y-4">
                  <Sites {...view} />
                  <Links {...view} />
                  <Hosts {...view} />
                </div>
                <Faults {...view} />
              </div>
              <Applications sessions={sessions} applications={view.applications} />
            </>
          )}
        </Loaded>
      )}
    </Loaded>
  );
}
