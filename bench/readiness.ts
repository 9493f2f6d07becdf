/** Readiness, a script and a takeover for a full array. */
import { volumeId } from "@/server/domain/ids";
import { SYSTEMS, withArrays } from "./arrays";
import { figure, FULL_SIZE, medianTime, timed, type Benchmark } from "./benchmark";
import { withSite, type Site } from "./site";

const ROUNDS = 11;
const session = "full";

/** Leaves the session's pairs running, and gives the time to take them over again. */
async function takeOver(site: Site) {
  const { api, arrays } = site;
  const { fullCopies } = await arrays.control.status({ objects: false });
  const h1s = arrays.volumes.flat().map((number) => volumeId(SYSTEMS[0], number));
  await api.copySets.remove.mutate({ session, h1s, keepOnHardware: true });
  const { milliseconds } = await timed(async () => {
    const { rows } = await api.discovery.list.query({ limit: 255 });
    await api.discovery.takeOver.mutate({ name: "found", ids: rows.map(({ id }) => id) });
    await site.reach("found", "Prepared");
  });
  const after = await arrays.control.status({ objects: false });
  if (after.fullCopies !== fullCopies) throw new Error("The takeover copied volumes anew.");
  return milliseconds;
}

export const readinessBenchmark: Benchmark = () =>
  withArrays(FULL_SIZE, (arrays) =>
    withSite(arrays, async (site) => {
      const { api } = site;
      await site.addSystems();
      const defined = await timed(() => site.define(session));
      const started = await timed(() => site.start(session));
      const check = () => api.readiness.session.query({ session });
      const size = `${figure(FULL_SIZE)} copy sets`;
      const ofImport = { baseline: "Importing them", unit: "ms", reference: defined.milliseconds };
      return [
        {
          ...ofImport,
          what: `The first readiness check of ${size}`,
          measured: (await timed(check)).milliseconds,
          limit: 1,
        },
        { ...ofImport, what: "A later one", measured: await medianTime(ROUNDS, check), limit: 0.1 },
        {
          ...ofImport,
          what: "Exporting them as a script",
          measured: (await timed(() => api.sessions.script.query({}))).milliseconds,
          limit: 1,
        },
        {
          what: "Finding them on the arrays, and taking them over",
          baseline: "Importing and starting them",
          unit: "ms",
          measured: await takeOver(site),
          reference: defined.milliseconds + started.milliseconds,
          limit: 2,
        },
      ];
    }),
  );
