"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { CopyableId } from "@/components/ui/element-id";
import { formatNumber } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Details, None, Page, Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Ago, Time } from "@/components/ui/time";
import { useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { systemOf } from "@/server/domain/ids";
import { Endpoints } from "./endpoints";
import { HealthBadge, type System, systemName } from "./system";
import { SystemActions } from "./system-actions";

export function SystemPage() {
  const id = useUrlParameter("id") ?? "";
  const mayAdminister = useMay("administer");
  const query = useQuery(trpc.storage.systems.get.queryOptions({ id }));
  return (
    <Page
      title={systemName(id) || "Storage system"}
      parent={{ href: "/storage", label: "Storage systems" }}
      actions={mayAdminister && query.data && <SystemActions system={query.data} />}
    >
      <Loaded query={query}>{(system) => <Body system={system} />}</Loaded>
    </Page>
  );
}

function Body({ system }: { system: System }) {
  const { id, health, discoveredAt } = system;
  const lsses = useQuery(trpc.storage.lss.list.queryOptions({ system: id }));
  return (
    <>
      {health.problem && (
        <Notice tone="unknown" title="This system is not answering">
          {health.problem}
        </Notice>
      )}
      <div className="grid gap-4 md:grid-cols-2">
        <Panel title="System">
          <Details
            items={{
              ID: <CopyableId id={id} />,
              Name: system.name || <None />,
              WWNN: <span className="font-mono text-xs">{system.wwnn}</span>,
              Location: system.location ?? <None />,
              Sessions: <SessionLinks names={system.sessions} most={10} />,
            }}
          />
        </Panel>
        <Panel title="Connection">
          <Details
            items={{
              Health: <HealthBadge state={health.state} />,
              Address: <Endpoints connection={system.connection} />,
              ...(health.state === "silent" && {
                "Last heard": health.lastHeardAt ? <Ago at={health.lastHeardAt} /> : "Never",
              }),
              Volumes: formatNumber(system.volumeCount),
              Discovered: discoveredAt ? <Time at={discoveredAt} /> : "Not yet",
            }}
          />
        </Panel>
      </div>
      <Panel title="Logical subsystems" flush>
        <Loaded query={lsses}>
          {(rows) => (
            <Table label="LSS list" columns={LSS_COLUMNS} rows={rows} rowKey={(lss) => lss.id} />
          )}
        </Loaded>
      </Panel>
    </>
  );
}

const LSS_COLUMNS: Column<Outputs["storage"]["lss"]["list"][number]>[] = [
  { header: "LSS", cell: ({ id }) => <CopyableId id={id} /> },
  { header: "Format", cell: ({ format }) => format },
  {
    header: "Volumes",
    kind: "number",
    cell: ({ id, volumeCount }) => (
      <Link
        href={{ pathname: "/volumes", query: { system: systemOf(id), lss: id } }}
        className="link inline-block min-w-6"
      >
        {volumeCount}
      </Link>
    ),
  },
];
