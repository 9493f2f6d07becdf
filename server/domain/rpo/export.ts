/** The days and the CSV files of `exportgmdata`. Days and times are UTC. */
import { DAY, SECOND } from "@/server/domain/durations";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { ALL_LSSS, DAYS_KEPT, meanOf, startOf, TIERS } from "./history";
import type { Gauge, Interval, Measure } from "./history";

export const dayText = (at: number) => new Date(at).toISOString().slice(0, 10);

/** Its first moment; undefined unless it is a real day, written as yyyy-mm-dd. */
export function parseDay(text: string): number | undefined {
  const at = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(at) && dayText(at) === text ? at : undefined;
}

function dayIn(text: string, field: string) {
  const at = parseDay(text);
  if (at === undefined) throw rpoMessages.notADay(text).at(field);
  return at;
}

/** From the first moment of `start` to the last of `end`, with a warning if some of it is gone. */
export function periodOf(measure: Measure, start: string, end: string, now: number) {
  const [first, last] = [dayIn(start, "start"), dayIn(end, "end")];
  const days = DAYS_KEPT[measure];
  const oldest = startOf(now - days * DAY, DAY);
  if (last < first) throw rpoMessages.daysOutOfOrder(start, end).at("end");
  if (last - first > days * DAY) throw rpoMessages.tooManyDays(start, end, days).at("end");
  if (first > now) throw rpoMessages.daysToCome(start, dayText(now)).at("start");
  if (last < oldest) throw rpoMessages.daysGone(end, days, dayText(oldest)).at("end");
  const warnings = first < oldest ? [rpoMessages.someDaysGone(days, dayText(oldest))] : [];
  return { from: first, to: last + DAY - 1, warnings };
}

const timeText = (at: number) => new Date(at).toISOString().replace(/\.\d+/, "");

const FILE_WORDS: Record<Measure, string> = { rpo: "rpo", tracks: "lssoos" };

/** As TPC-R names them: payrollH1-J2rpo2026-02-28-16-18-25.csv. */
export function fileNameOf(session: string, rolePair: string, measure: Measure, now: number) {
  const stamp = timeText(now).slice(0, -1).replace(/[T:]/g, "-");
  // A session's name can be too long to leave room for the rest.
  const name = session.replace(/[^\p{L}\p{N}_-]+/gu, "_").slice(0, 200);
  return `${name}${rolePair}${FILE_WORDS[measure]}${stamp}.csv`;
}

interface Column {
  header: string;
  gauge: string;
  cell: (gauge: Gauge) => number;
}

const [sumOf, peakOf] = [(gauge: Gauge) => gauge[1], (gauge: Gauge) => gauge[2]];

const COLUMNS: Record<Measure, (gauges: string[]) => Column[]> = {
  rpo: () => [
    { header: "Average RPO (s)", gauge: "exposure", cell: meanOf },
    { header: "Peak RPO (s)", gauge: "exposure", cell: peakOf },
    { header: "Successful CGs", gauge: "formed", cell: sumOf },
    { header: "Failed CGs", gauge: "failed", cell: sumOf },
  ],
  tracks: (gauges) =>
    [ALL_LSSS, ...gauges.filter((name) => name !== ALL_LSSS).sort()].flatMap((gauge) => {
      const name = gauge === ALL_LSSS ? "Total" : gauge;
      return [
        { header: `${name} Average`, gauge, cell: meanOf },
        { header: `${name} Peak`, gauge, cell: peakOf },
      ];
    }),
};

/** The lines of a file with these gauges. No cell holds a user's text, so none needs quoting. */
export function layoutOf(measure: Measure, gaugeNames: string[]) {
  const columns = COLUMNS[measure](gaugeNames);
  const seconds = TIERS[measure].full.intervalMs / SECOND;
  const line = (cells: (string | number)[]) => `${cells.join()}\n`;
  return {
    header: line(["Time", "Interval (s)", ...columns.map(({ header }) => header)]),
    row: ({ at, gauges }: Interval) =>
      line([
        timeText(at),
        seconds,
        ...columns.map(({ gauge, cell }) => (gauges[gauge] ? cell(gauges[gauge]) : "")),
      ]),
  };
}
