import type { z } from "zod";
import { rpoMessages } from "@/server/domain/messages/rpo";
import { LssRanking, RANGES, Thinning } from "@/server/domain/rpo/chart";
import { fileNameOf, layoutOf, periodOf } from "@/server/domain/rpo/export";
import { ALL_LSSS, startOf, TIERS, type Measure } from "@/server/domain/rpo/history";
import type { Session } from "@/server/engine/session";
import type { ServiceContext } from "@/server/services/context";
import { lastRolePairRecorded } from "@/server/store/history";
import type { exportInput, historyInput } from "./inputs";
import { globalMirrorNamed, globalMirrorsOf, thresholdsFor } from "./role-pairs";

const BUSIEST_LSSS = 10;

const countsTracks = ({ type }: Session) => type.keeper === "lockstep";

/** A role pair's recent past, thinned for charts. */
export async function chartHistory(context: ServiceContext, input: z.output<typeof historyInput>) {
  const { engine, db, rpo } = context;
  const session = engine.sessions.named(input.session);
  const rolePairs = globalMirrorsOf(session);
  await rpo.history.flush();
  const rolePair = globalMirrorNamed(
    session,
    input.rolePair ??
      session.view().globalMirror?.rolePair ??
      (await lastRolePairRecorded(db, session.id)) ??
      rolePairs[0].name,
  );

  const [range, now, ranking] = [RANGES[input.range], Date.now(), new LssRanking()];
  async function seriesOf(measure: Measure, gauge: string) {
    const tier = TIERS[measure][range.tier];
    const stepMs = Math.max(range.stepMs, tier.intervalMs);
    const period = { from: startOf(now - range.spanMs, stepMs), to: now };
    const thinning = new Thinning(gauge, stepMs);
    const key = { sessionId: session.id, rolePair: rolePair.name, tier };
    for await (const interval of rpo.history.read(key, period)) {
      thinning.add(interval);
      if (measure === "tracks") ranking.add(interval);
    }
    return thinning.series(period.from, period.to);
  }

  const exposure = await seriesOf("rpo", "exposure");
  const tracks = countsTracks(session)
    ? await seriesOf("tracks", input.lss?.toUpperCase() ?? ALL_LSSS)
    : null;
  const lsss = ranking.busiestFirst();
  return {
    rolePair: rolePair.name,
    ...thresholdsFor(session, rolePair),
    exposure,
    tracks,
    busiest: { rows: lsss.slice(0, BUSIEST_LSSS), total: lsss.length },
  };
}

export async function exportHistory(context: ServiceContext, input: z.output<typeof exportInput>) {
  const { history } = context.rpo;
  const [{ measure }, now] = [input, Date.now()];
  const session = context.engine.sessions.named(input.session);
  const rolePair = globalMirrorNamed(session, input.rolePair).name;
  if (measure === "tracks" && !countsTracks(session)) throw rpoMessages.noTracks(session.name);
  const { warnings, ...period } = periodOf(measure, input.start, input.end, now);
  const read = (tier: "full" | "hourly") =>
    history.read({ sessionId: session.id, rolePair, tier: TIERS[measure][tier] }, period);
  await history.flush();

  // LSSs join and leave, so the columns are all those that the period has seen.
  const names = new Set<string>();
  for await (const { gauges } of read("hourly")) for (const name in gauges) names.add(name);
  const layout = layoutOf(measure, [...names]);
  const rows: string[] = [];
  for await (const interval of read("full")) rows.push(layout.row(interval));

  if (rows.length === 0) warnings.push(rpoMessages.nothingRecorded(rolePair));
  return {
    fileName: fileNameOf(session.name, rolePair, measure, now),
    file: Buffer.from(layout.header + rows.join("")),
    messages: [...warnings, rpoMessages.exported(session.name)],
  };
}
