import { lssOf, systemOf } from "@/server/domain/ids";
import { samePorts } from "@/server/domain/paths/ports";
import type { StepOf } from "@/server/domain/session-types/steps";
import { lssPairKey, type LssPair, type PortPair } from "@/server/domain/storage";
import { isRefusal } from "@/server/drivers/refusals";
import { everyOne, StepFailure, type Work } from "./work";

/** The ports are the administrator's pairing, else those it has or last had, else the first free. */
export async function ensurePath(work: Work, lssPair: LssPair, lacksOption = false) {
  const system = systemOf(lssPair.source);
  const book = work.parts.paths;
  const present = work.reading(system)?.paths.get(lssPairKey(lssPair));
  const pairing = book.pairing(lssPair);
  const works = present && present.state !== "down";
  if (works && !lacksOption && samePorts(pairing ?? present.ports, present.ports)) return;

  const { paths } = work.driver(system);
  const establish = async (ports: PortPair[], automatic: boolean) => {
    await paths.establish(lssPair, ports);
    book.remember([{ ...lssPair, ports, automatic }]);
  };
  if (pairing) return establish(pairing, false);
  const known = book.known(lssPair);
  try {
    if (known) {
      await establish(known.ports, known.automatic);
      return;
    }
  } catch (error) {
    // Ports that somebody chose are not swapped for others without a word.
    if (!isRefusal(error) || works || !known?.automatic) throw error;
  }
  const [first] = await paths.availablePorts(lssPair);
  if (!first) throw new StepFailure(`No link joins ${lssPair.source} to ${lssPair.target}.`);
  await establish([first], true);
}

export async function ensurePaths({ leg }: StepOf<"paths">, work: Work) {
  work.need(leg.from, leg.to);
  await everyOne(work.records(leg), async ({ batch, records }) => {
    // Only a pair shows whether its path has the consistency-group option.
    const withOption = new Set(
      records
        .filter(({ atSource }) => atSource?.holdMs)
        .map(({ pair }) => lssPairKey({ source: lssOf(pair.source), target: lssOf(pair.target) })),
    );
    for (const lssPair of batch.lssPairs) {
      await ensurePath(work, lssPair, leg.kind === "MM" && !withOption.has(lssPairKey(lssPair)));
    }
  });
}
