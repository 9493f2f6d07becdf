import { useQuery } from "@tanstack/react-query";
import { ArrowRightLeft } from "lucide-react";
import { trpc } from "@/components/api/client";
import { COPY_KINDS } from "@/components/diagram/edges";
import { RecoverableBadge } from "@/components/sessions/badges";
import { Badge, Tag } from "@/components/ui/badge";
import { VolumeLabel } from "@/components/ui/element-id";
import { CheckFilter, SearchFilter, SelectFilter } from "@/components/ui/filters";
import { formatNumber } from "@/components/ui/format";
import { MessageId } from "@/components/ui/notice";
import { None } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Progress } from "@/components/ui/progress";
import { Empty } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { SEVERITY_TONES, type Tone } from "@/components/ui/tone";
import { oneOf } from "@/components/ui/url-state";
import { severityOf } from "@/server/domain/messages/message";
import {
  PAIR_STATES,
  type PairState,
  type PairView,
  type RolePairView,
} from "@/server/domain/views";
import type { VolumeNames } from "@/server/domain/volume-references";
import type { SessionProps } from "./session";

const STATE_TONES: Record<PairState, Tone> = {
  Defined: "neutral",
  Preparing: "warning",
  Prepared: "ok",
  "Target Available": "info",
  Suspended: "danger",
  SuspendedInconsistent: "danger",
};

function PairStateBadge({ state, of }: { state: PairState; of: RolePairView | undefined }) {
  // Global Copy reads Preparing for as long as it runs, which is no cause for concern.
  const tone = state === "Preparing" && of?.kind === "GC" ? "info" : STATE_TONES[state];
  return (
    <Badge tone={of?.stale && state !== "Defined" ? "unknown" : tone} look="plain">
      {state}
    </Badge>
  );
}

const progressOf = (label: string, progress: number | null) =>
  progress === null ? <None /> : <Progress label={`Progress of ${label}`} value={progress} />;

const ROLE_PAIR_COLUMNS: Column<RolePairView>[] = [
  { header: "Role pair", cell: ({ name }) => name, className: "font-medium whitespace-nowrap" },
  { header: "Type", cell: ({ kind }) => COPY_KINDS[kind], className: "whitespace-nowrap" },
  {
    header: "Direction",
    cell: ({ active, from, to }) => (active ? `${from} → ${to}` : <Tag>Not in use</Tag>),
    className: "whitespace-nowrap",
  },
  { header: "State", cell: (pair) => <PairStateBadge state={pair.state} of={pair} /> },
  {
    header: "Recoverable",
    cell: ({ recoverable, broken }) => (
      <span title={recoverable.reason}>
        <RecoverableBadge verdict={recoverable.verdict} alarming={broken} />
      </span>
    ),
  },
  { header: "Progress", cell: ({ name, progress }) => progressOf(name, progress) },
  {
    header: "Copying",
    kind: "number",
    cell: (pair) => `${formatNumber(pair.copyingPairs)} of ${formatNumber(pair.totalPairs)}`,
  },
  {
    header: "Errors",
    kind: "number",
    cell: ({ errorPairs }) =>
      errorPairs > 0 ? <Badge tone="danger">{formatNumber(errorPairs)}</Badge> : <None />,
  },
];

function LastResult({ pair: { lastResult } }: { pair: PairView }) {
  const severity = severityOf(lastResult);
  if (severity === "info") return null;
  return (
    <p data-tone={SEVERITY_TONES[severity]} className="text-tone min-w-48 text-xs">
      {lastResult.text} <MessageId id={lastResult.id} />
    </p>
  );
}

const ROLE_PAIR_COLUMN: Column<PairView> = {
  header: "Role pair",
  cell: ({ rolePair }) => rolePair,
  className: "whitespace-nowrap",
};

const pairColumns = (rolePairs: RolePairView[], names?: VolumeNames): Column<PairView>[] => [
  ...(rolePairs.length > 1 ? [ROLE_PAIR_COLUMN] : []),
  { header: "Source", cell: ({ source }) => <VolumeLabel id={source} names={names} /> },
  { header: "Target", cell: ({ target }) => <VolumeLabel id={target} names={names} /> },
  {
    header: "State",
    cell: (pair) => (
      <>
        <PairStateBadge
          state={pair.state}
          of={rolePairs.find(({ name }) => name === pair.rolePair)}
        />
        <LastResult pair={pair} />
      </>
    ),
  },
  { header: "Recoverable", cell: ({ recoverable }) => (recoverable ? "Yes" : "No") },
  { header: "Progress", cell: ({ source, progress }) => progressOf(source, progress) },
];

export function PairsTab({ session: { name, rolePairs } }: SessionProps) {
  const state = useTableState(["search", "rolePair", "state", "errors"]);
  const { filters, paging } = state;
  const rolePairNames = rolePairs.map((pair) => pair.name);
  const query = useQuery(
    trpc.sessions.pairs.queryOptions({
      name,
      ...paging,
      search: filters.search,
      rolePair: oneOf(rolePairNames, filters.rolePair),
      state: oneOf(PAIR_STATES, filters.state),
      errorsOnly: filters.errors !== undefined,
    }),
  );

  return (
    <>
      <div className="bg-surface overflow-hidden rounded-lg border">
        <Table
          label="Role pairs"
          columns={ROLE_PAIR_COLUMNS}
          rows={rolePairs.toSorted((a, b) => Number(b.active) - Number(a.active))}
          rowKey={(pair) => pair.name}
        />
      </div>
      <PagedTable
        label="Pairs"
        columns={pairColumns(rolePairs, query.data?.names)}
        rowKey={({ rolePair, copySet }) => rolePair + copySet}
        state={state}
        query={query}
        empty={<Empty icon={ArrowRightLeft} title="No pairs yet" />}
        filters={
          <>
            <SearchFilter label="Search by volume" />
            {rolePairs.length > 1 && (
              <SelectFilter name="rolePair" label="Role pair" choices={rolePairNames} />
            )}
            <SelectFilter name="state" label="State" choices={PAIR_STATES} />
            <CheckFilter name="errors" label="Errors only" />
          </>
        }
      />
    </>
  );
}
