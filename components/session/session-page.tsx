"use client";

import { useQuery } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { trpc } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import { SessionDiagram } from "@/components/diagram/session-diagram";
import { ReadinessSummary } from "@/components/readiness/readiness-tab";
import { ExportScriptButton } from "@/components/scripts/export-dialog";
import { DrillBar } from "@/components/runbooks/drill-bar";
import { LinkButton } from "@/components/ui/button";
import { Page } from "@/components/ui/page";
import { Empty, hasFailed, Loaded } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { useUrlParameter } from "@/components/ui/url-state";
import { CommandBar } from "./command-bar";
import { DeleteSessionButton } from "./delete-session";
import { Facts } from "./facts";
import { Findings } from "./findings";
import { HyperSwapPanel } from "./hyperswap-panel";
import { LatestRun } from "./run";
import type { SessionProps } from "./session";
import { SESSION_TABS } from "./tabs";

export function SessionPage() {
  const name = useUrlParameter("name") ?? "";
  const query = useQuery(trpc.sessions.get.queryOptions({ name }, { enabled: name !== "" }));
  const session = hasFailed(query) ? undefined : query.data;
  const isMissing = name === "" || problemOf(query.error).code === "NOT_FOUND";
  return (
    <Page
      title={session?.name ?? (name || "Session")}
      parent={{ href: "/sessions", label: "Sessions" }}
      summary={session && [session.typeName, session.description].filter(Boolean).join(" · ")}
      actions={session && <Actions session={session} />}
    >
      {isMissing ? (
        <Empty
          icon={SearchX}
          title="There is no such session"
          action={<LinkButton href="/sessions">See all sessions</LinkButton>}
        >
          It may have been deleted.
        </Empty>
      ) : (
        <Loaded query={query}>{(loaded) => <Body key={loaded.id} session={loaded} />}</Loaded>
      )}
    </Page>
  );
}

function Actions({ session }: SessionProps) {
  return (
    <>
      <ReadinessSummary session={session} />
      <ExportScriptButton session={session} />
      {session.mayOperate && <DeleteSessionButton session={session} />}
    </>
  );
}

function Body({ session }: SessionProps) {
  const tabs = SESSION_TABS.filter(({ isFor }) => isFor?.(session) ?? true).map(
    ({ id, label, count, Content }) => ({
      id,
      label,
      count: count?.(session),
      content: <Content session={session} />,
    }),
  );
  return (
    <>
      <Facts session={session} />
      <Findings session={session} />
      <div className="bg-surface @container rounded-lg border">
        <CommandBar session={session} />
        <div className="flex flex-col @5xl:flex-row">
          <div className="flex min-w-0 grow items-center p-4 sm:p-5">
            <SessionDiagram session={session} />
          </div>
          {session.run && <LatestRun run={session.run} />}
        </div>
      </div>
      {session.hyperSwap && <HyperSwapPanel session={session} view={session.hyperSwap} />}
      <DrillBar session={session} />
      <Tabs label="Details" tabs={tabs} keep={["name"]} />
    </>
  );
}
