"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { DialogButton } from "@/components/ui/dialog";
import { CopyableId } from "@/components/ui/element-id";
import { formatNumber } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Details, None, Page, Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { Ago, Time } from "@/components/ui/time";
import { useUrlParameter } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { ACCESS } from "@/server/domain/connections";
import { systemOf, type Family } from "@/server/domain/ids";
import { Endpoints } from "./endpoints";
import { AcceptIdentity, FingerprintText } from "./identity";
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

function Problem({ system }: { system: System }) {
  const { problem, identityChanged } = system.health;
  const kind = ACCESS[system.family].identity ?? "";
  const review = useMay("administer") && (
    <DialogButton dialog={(close) => <AcceptIdentity system={system} onClose={close} />}>
      Review the new {kind}
    </DialogButton>
  );
  return identityChanged ? (
    <Notice tone="danger" title={`Its ${kind} has changed`}>
      {problem}
      {review && <div className="mt-2">{review}</div>}
    </Notice>
  ) : (
    <Notice tone="unknown" title="This system is not answering">
      {problem}
    </Notice>
  );
}

function Body({ system }: { system: System }) {
  const { id, family, health, discoveredAt } = system;
  const { fingerprint } = system.connection;
  const containers = useQuery(trpc.storage.containers.list.queryOptions({ system: id }));
  const { title, label, columns } = CONTAINERS[family];
  return (
    <>
      {health.problem && <Problem system={system} />}
      {!system.mirrors && (
        <Notice tone="info" title="FlashCopy only">
          This system has no Metro Mirror or Global Mirror at its code level. Rediscover it after an
          upgrade.
        </Notice>
      )}
      <div className="grid gap-4 md:grid-cols-2">
        <Panel title="System">
          <Details
            items={{
              ID: <CopyableId id={id} />,
              Name: system.name || <None />,
              ...(system.wwnn && {
                WWNN: <span className="font-mono text-xs">{system.wwnn}</span>,
              }),
              ...(system.codeLevel && { "Code level": system.codeLevel }),
              Location: system.location ?? <None />,
              Sessions: <SessionLinks names={system.sessions} most={10} />,
            }}
          />
        </Panel>
        <Panel title="Connection">
          <Details
            items={{
              Health: <HealthBadge {...health} />,
              Address: <Endpoints {...system} />,
              ...(fingerprint && {
                [`Pinned ${ACCESS[family].identity ?? ""}`]: (
                  <FingerprintText value={fingerprint} />
                ),
              }),
              ...(health.state === "silent" && {
                "Last heard": health.lastHeardAt ? <Ago at={health.lastHeardAt} /> : "Never",
              }),
              Volumes: formatNumber(system.volumeCount),
              Discovered: discoveredAt ? <Time at={discoveredAt} /> : "Not yet",
            }}
          />
        </Panel>
      </div>
      <Panel title={title} flush>
        <Loaded query={containers}>
          {(rows) => <Table label={label} columns={columns} rows={rows} rowKey={(row) => row.id} />}
        </Loaded>
      </Panel>
    </>
  );
}

type ContainerColumn = Column<Outputs["storage"]["containers"]["list"][number]>;

const NAME: ContainerColumn = { header: "Name", cell: ({ name }) => name ?? <None /> };
const FORMAT: ContainerColumn = { header: "Format", cell: ({ format }) => format };

const VOLUMES: ContainerColumn = {
  header: "Volumes",
  kind: "number",
  cell: ({ id, volumeCount }) => (
    <Link
      href={{ pathname: "/volumes", query: { system: systemOf(id), container: id } }}
      className="link inline-block min-w-6"
    >
      {formatNumber(volumeCount)}
    </Link>
  ),
};

function tableOf(title: string, header: string, detail: ContainerColumn) {
  const id: ContainerColumn = { header, cell: (row) => <CopyableId id={row.id} /> };
  return { title, label: `${header} list`, columns: [id, detail, VOLUMES] };
}

const CONTAINERS: Record<Family, ReturnType<typeof tableOf>> = {
  ds: tableOf("Logical subsystems", "LSS", FORMAT),
  svc: tableOf("I/O groups", "I/O group", NAME),
  xiv: tableOf("Pools", "Pool", NAME),
};
