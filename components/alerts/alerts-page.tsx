"use client";

import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { useNow } from "@/components/ui/clock";
import { formatTime } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { listed } from "@/server/domain/words";
import { Channels } from "./channels";
import { Rules } from "./rules";
import { Windows } from "./windows";

export function AlertsPage() {
  const now = useNow();
  const { data: windows = [] } = useQuery(trpc.alerts.windows.list.queryOptions());
  return (
    <Page
      title="Alerts"
      summary="Who is told when something breaks. Alerts that come close together leave as one message."
    >
      {windows
        .filter(({ startsAt, endsAt }) => startsAt <= now && now < endsAt)
        .map(({ name, sessions, endsAt }) => (
          <Notice key={name} tone="warning" title={`The maintenance window ${name} is open`}>
            No alerts are raised{sessions.length > 0 && ` for ${listed(sessions)}`} until{" "}
            {formatTime(endsAt)}.
          </Notice>
        ))}
      <Channels />
      <Rules />
      <Windows />
    </Page>
  );
}
