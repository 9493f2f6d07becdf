import { hasConsistencyGroup } from "@/simulator/ds/holds";
import { clockOf } from "@/simulator/ds/inventory";
import type { Primary, Secondary, Volume } from "@/simulator/ds/model";
import type { Call, Command } from "@/simulator/ds/shell/call";
import { VOLUME } from "@/simulator/ds/shell/ids";
import { enabled, longDate, type Columns } from "@/simulator/ds/shell/output";

interface Row {
  source: Volume;
  target: Volume;
  record: Secondary;
  /** The record again, if it is the primary's: only that side knows about tracks and options. */
  primary?: Primary;
}

const STATES = ["copy-pending", "full-duplex", "suspended"];
const STATE_FILTERS = [
  ...STATES,
  ...STATES.map((state) => `target-${state}`),
  ...["not-remote-copy-pair", "invalid-state", "volume-inaccessible"],
];

const stateOf = ({ record, primary }: Row) => (primary ? record.state : `Target ${record.state}`);

function rowsOf(volume: Volume): Row[] {
  const { primaries, secondary } = volume;
  const rows = primaries.map((primary): Row => ({
    source: volume,
    target: primary.peer,
    record: primary,
    primary,
  }));
  if (secondary) rows.unshift({ source: secondary.peer, target: volume, record: secondary });
  return rows;
}

function select(call: Call): Row[] {
  const pairs = call.operands.filter((operand) => operand.includes(":"));
  const ranges = call.operands.filter((operand) => !operand.includes(":"));
  const rows = ranges.length > 0 ? call.listed(VOLUME, ranges).flatMap(rowsOf) : [];
  if (pairs.length > 0) {
    const arrays = call.devices();
    const named = call.numberPairs(VOLUME, arrays, pairs).flatMap(([from, to]) => {
      const [source, target] = [arrays[0].volumes.get(from), arrays[1].volumes.get(to)];
      return source ? rowsOf(source).filter((row) => row.primary && row.target === target) : [];
    });
    return [...rows, ...named];
  }
  const remote = call.has("remotedev") ? call.image(call.required("remotedev")) : undefined;
  return remote ? rows.filter(({ record }) => record.peer.lss.array === remote) : rows;
}

function firstPass({ primary }: Row) {
  if (primary?.options.type !== "gcp") return "Invalid";
  return primary.firstPassLeft === undefined ? "True" : "False";
}

const detail = (call: Call): Columns<Row> => ({
  "Out Of Sync Tracks": ({ primary }) => Math.ceil(primary?.outOfSync ?? 0),
  "Tgt Read": ({ record }) => enabled(record.options.targetRead),
  "Src Cascade": ({ primary }) => (primary ? enabled(primary.options.cascade) : "Invalid"),
  "Tgt Cascade": ({ primary, target }) =>
    primary ? "Invalid" : enabled(target.primaries.length > 0),
  "Date Suspended": ({ record: { suspension } }) =>
    suspension && longDate(clockOf(call.array, suspension.at)),
});

const CURRENT_CODE: Columns<Row> = {
  "Incremental Resync": ({ primary }) => enabled(primary?.incrementalResync ?? false),
  "Tgt Write": () => "Disabled",
  "GMIR CG": () => "N/A",
  "PPRC CG": ({ primary }) => primary && enabled(hasConsistencyGroup(primary.path)),
  isTgtSE: ({ target }) => (target.allocation === "Standard" ? "No" : target.allocation),
  DisableAutoResync: ({ primary }) => primary && (primary.autoResync ? "False" : "True"),
};

export const lspprc: Command = {
  switches: "l",
  values: "dev remotedev state",
  operands: "required",
  run(call) {
    const wanted = call.has("state") ? call.choice("state", STATE_FILTERS) : undefined;
    const rows = select(call).filter(
      (row) => !wanted || stateOf(row).toLowerCase().replaceAll(" ", "-") === wanted,
    );
    call.table("Remote Mirror and Copy", rows, {
      ID: ({ source, target }) => `${call.volumeId(source)}:${call.volumeId(target)}`,
      State: stateOf,
      Reason: ({ record }) => record.suspension?.reason,
      Type: ({ record }) => (record.options.type === "mmir" ? "Metro Mirror" : "Global Copy"),
      ...(call.has("l") && detail(call)),
      SourceLSS: ({ source }) => call.lssId(source.lss),
      "Timeout (secs)": ({ primary }) => primary?.volume.lss.holdSeconds,
      "Critical Mode": ({ record }) => enabled(record.options.critical),
      "First Pass Status": firstPass,
      ...(call.has("l") && call.array.type === "ds8000" && CURRENT_CODE),
    });
  },
};
