import { useQuery } from "@tanstack/react-query";
import { Cable, Pencil, Plus, Trash2 } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { systemChoice, useDsSystems } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { DialogButton } from "@/components/ui/dialog";
import { CopyableId } from "@/components/ui/element-id";
import { SearchFilter, SelectFilter } from "@/components/ui/filters";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago } from "@/components/ui/time";
import { oneOf } from "@/components/ui/url-state";
import { portsNamed } from "@/server/domain/messages/paths";
import { PATH_STATES } from "@/server/domain/paths/health";
import { samePorts } from "@/server/domain/paths/ports";
import { lssPairKey } from "@/server/domain/storage";
import { HEALTH, type Path, pathName, PortList } from "./path";
import { AddPath, ChangePath, RemovePath } from "./path-dialogs";

const NOTE = "text-muted mt-1 max-w-64 text-xs";

function Health({ path: { state, lastHeardAt } }: { path: Path }) {
  return (
    <>
      <Badge tone={HEALTH[state].tone}>{HEALTH[state].word}</Badge>
      {state === "missing" && (
        <p className={NOTE}>A freeze removes a path. The next Start makes it again.</p>
      )}
      {state === "unknown" && (
        <p className={NOTE}>
          {lastHeardAt === null ? (
            "The source has not answered since Lockstep started."
          ) : (
            <>
              The source was last heard <Ago at={lastHeardAt} />.
            </>
          )}
        </p>
      )}
    </>
  );
}

function originOf({ ports, pairing, automatic }: Path) {
  if (!pairing) return automatic && "Chosen by Lockstep";
  if (samePorts(pairing, ports)) return "From the port pairing";
  return `The next Start sets ${portsNamed(pairing)}`;
}

function Ports({ path }: { path: Path }) {
  const origin = originOf(path);
  return (
    <>
      <PortList ports={path.ports} />
      {origin && <p className="text-muted text-xs">{origin}</p>}
    </>
  );
}

function whyFixed({ managed, state }: Path) {
  if (!managed) return "Lockstep has no connection to the target system.";
  return state === "unknown" && "The source system is silent.";
}

const COLUMNS: Column<Path>[] = [
  { header: "Health", sort: "state", cell: (path) => <Health path={path} /> },
  {
    header: "LSSs",
    sort: "source",
    cell: ({ source, target }) =>
      Object.entries({ From: source, To: target }).map(([end, id]) => (
        <p key={end} className="flex gap-2">
          <span className="text-muted w-8 shrink-0 text-xs leading-5">{end}</span>
          <CopyableId id={id} />
        </p>
      )),
  },
  { header: "Port pairs", cell: (path) => <Ports path={path} />, className: "max-w-72" },
  {
    header: "Sessions",
    cell: ({ sessions }) => <SessionLinks names={sessions} />,
    className: "min-w-32",
  },
];

const ACTIONS: Column<Path> = {
  header: "Actions",
  kind: "actions",
  cell: (path) => (
    <>
      <DialogButton
        small
        variant="quiet"
        icon={Pencil}
        aria-label={`Change ${pathName(path)}`}
        unavailable={whyFixed(path)}
        dialog={(close) => <ChangePath path={path} onClose={close} />}
      />
      <DialogButton
        small
        variant="quiet"
        icon={Trash2}
        aria-label={`Remove ${pathName(path)}`}
        unavailable={whyFixed(path) || (path.state === "missing" && "It is not established.")}
        dialog={(close) => <RemovePath path={path} onClose={close} />}
      />
    </>
  ),
};

const HEALTH_CHOICES = PATH_STATES.map((value) => ({ value, label: HEALTH[value].word }));

export function PathsTab() {
  const mayOperate = useMay("operate");
  const state = useTableState(["search", "system", "state"], ["state", "source"]);
  const query = useQuery(
    trpc.paths.list.queryOptions({
      ...state.paging,
      ...state.filters,
      state: oneOf(PATH_STATES, state.filters.state),
    }),
  );
  const systems = useDsSystems() ?? [];
  return (
    <PagedTable
      label="Paths"
      columns={mayOperate ? [...COLUMNS, ACTIONS] : COLUMNS}
      rowKey={lssPairKey}
      state={state}
      query={query}
      filters={
        <>
          <SearchFilter label="Search paths" />
          <SelectFilter name="system" label="System" choices={systems.map(systemChoice)} />
          <SelectFilter name="state" label="Health" choices={HEALTH_CHOICES} />
        </>
      }
      actions={
        mayOperate && (
          <DialogButton
            variant="primary"
            icon={Plus}
            dialog={(close) => <AddPath onClose={close} />}
          >
            Add path
          </DialogButton>
        )
      }
      empty={
        <Empty icon={Cable} title="No paths yet">
          Starting a session makes the paths that it needs. Add one yourself to choose its ports.
        </Empty>
      }
    />
  );
}
